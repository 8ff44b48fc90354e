## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Returns a message from any of WORKERS, and its sender's index.  The message
## is [] if that worker has died.  Unless it WAITS, the index is 0 if there is
## none yet.  Each wait is short, so that Octave hears Ctrl-C and other signals.

function [which, message] = worker_receive (workers, waits = true)

  links = vertcat (workers.link);
  ## On a cluster, a fourth column has the number of the server.
  servers = sum (links(:,4:end), 2);
  seconds = waits * merge (all (servers == servers(1)), 0.05, 0.001);
  do
    for server = find (sparse (1, servers + 1, 1)) - 1
      ours = find (servers == server);
      reply = workers(ours(1)).host ("receive", links(ours,:), seconds);
      [which, message] = reply{:};
      if (which)
        which = ours(which);
        return;
      endif
    endfor
  until (! waits)

endfunction
