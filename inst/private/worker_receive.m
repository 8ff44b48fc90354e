## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Waits for a message from any of WORKERS, and returns its sender's index.  The
## message is [] if that worker has died.  Each wait is short, so that Octave
## hears Ctrl-C and other signals.

function [which, message] = worker_receive (workers)

  links = vertcat (workers.link);
  ## On a cluster, a fourth column has the number of the server.
  servers = sum (links(:,4:end), 2);
  seconds = merge (all (servers == servers(1)), 0.05, 0.001);
  while (true)
    for server = find (sparse (1, servers + 1, 1)) - 1
      ours = find (servers == server);
      reply = workers(ours(1)).host ("receive", links(ours,:), seconds);
      if (reply{1})
        [which, message] = deal (ours(reply{1}), reply{2});
        return;
      endif
    endfor
  endwhile

endfunction
