## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Returns a message from any of the WORKERS that have a task, and its sender's
## index.  The message is [] if that worker has died.  Unless it WAITS, the
## index is 0 if there is none yet.

function [which, message] = worker_receive (workers, waits = true)

  [which, message] = deal (0, []);
  links = vertcat (workers.link);
  ## On a cluster, a fourth column has the number of the server.
  servers = (1 + sum (links(:,4:end), 2))' .* ([workers.task] > 0);
  busy = find (sparse (1, nonzeros (servers), 1));
  ## Each wait is short, so that Octave hears Ctrl-C and other signals.
  seconds = waits * merge (isscalar (busy), 0.05, 0.001);
  do
    for server = busy
      ours = find (servers == server);
      reply = workers(ours(1)).host ("receive", links(ours,:), seconds);
      if (reply{1})
        [which, message] = deal (ours(reply{1}), reply{2});
        return;
      endif
    endfor
  until (! waits)

endfunction
