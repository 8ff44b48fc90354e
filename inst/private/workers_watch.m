## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Loads this package on SERVERS, or tells of the TROUBLE with that.  A busy
## server does not notice that its client has gone, so a watcher process does,
## until GUARDS go out of scope.

function [guards, trouble] = workers_watch (servers)

  [guards, trouble] = deal ({}, "");
  for i = 1:numel (servers)
    server = servers(i);
    reval ("if (! exist ('__ikm_worker__')) eval ('pkg load ikm', ''); end",
           server);
    watcher = rfeval (@() eval ("__ikm__ ('end-with-client')", "-1"), 1, [],
                      server){1};
    if (watcher > 0)
      guards{end+1} = onCleanup (@() dismiss (server, watcher));
    elseif (watcher < 0)
      trouble = ["the server ", network_get_info(server).peername, ...
                 " cannot load this version of ikm; install it there"];
      return;
    endif
  endfor

endfunction

function dismiss (server, watcher)
  ## If the connection is closed, the watcher has ended with its session.
  try
    reval (sprintf ("kill (%d, 9); waitpid (%d);", watcher, watcher), server);
  end_try_catch
endfunction
