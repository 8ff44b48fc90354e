## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Ends the workers, when a server is lost or a worker cannot be replaced.  The
## answers so far still count, and the session makes the other calls.

function pool = pool_abandon (pool, reason)
  pool.waiting = [nonzeros([pool.workers.task])', pool.waiting];
  pool.workers = [];
  warning ("ikm:serial-run", "%s: the work goes on serially, since %s\n",
           pool.caller, reason);
endfunction
