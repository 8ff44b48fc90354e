## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Starts a worker on each of HOSTS, gives it PARCEL, and waits until all are
## ready.  A host is worker_host, or a handle that calls it on a server.  The
## field "task" of a worker is the index of its call, or 0 while it is idle.

function workers = worker_start (hosts, parcel)

  workers = struct ("host", hosts, "link", [], "guard", [], "task", 0);
  for i = 1:numel (hosts)
    [host, link] = deal (hosts{i}, hosts{i} ("start"));
    workers(i).link = link;
    workers(i).guard = onCleanup (@() stop (host, link));
  endfor
  for worker = workers
    worker.host ("send", worker.link, parcel);
  endfor
  for worker = workers
    [~, reply] = worker_receive (setfield (worker, "task", 1));
    if (isempty (reply))
      error ("a worker ended while it was starting");
    elseif (! isempty (reply.trouble))
      error ("a worker cannot rebuild T: %s", reply.trouble);
    endif
  endfor

endfunction

## If its server is lost, the worker has ended with it.
function stop (host, link)
  try
    host ("stop", link);
  end_try_catch
endfunction
