## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes a call that has FAILED in a worker again in this session, since the
## fault may be the worker's.  A call that kills workers could kill the session,
## and is not made here.

function [pool, outcome] = pool_retry (pool, index, failed)

  outcome = failed;
  if (strcmp (failed.error.identifier, "ikm:lost-worker"))
    return;
  endif
  outcome = pool_here (pool, pool.tasks(index));
  pool = pool_note_draws (pool, outcome);
  if (isempty (outcome.error) && ! pool.warned)
    pool.warned = true;
    warning ("ikm:worker-failed",
             ["%s: a call failed in a worker (%s) and worked in this ", ...
              "session, which now repeats each such call\n"], pool.caller,
             failed.error.message);
  endif

endfunction
