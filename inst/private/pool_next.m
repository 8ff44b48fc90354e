## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Waits for a call of the round to end, and returns its INDEX and its OUTCOME
## from pool_outcome.  The first answer of the workers is verified.

function [pool, index, outcome] = pool_next (pool)

  outcome = [];
  while (isempty (outcome) && ! isempty (pool.workers))
    try
      [pool, index, outcome] = from_workers (pool);
    catch failure
      pool = pool_abandon (pool, failure.message);
    end_try_catch
  endwhile
  if (isempty (outcome))
    index = pool.waiting(1);
    pool.waiting(1) = [];
    outcome = pool_here (pool, pool.tasks(index));
  endif
  pool = pool_note_draws (pool, outcome);

endfunction

## Answers that have come are taken first, so that new calls go out together.
## OUTCOME is empty if a worker has died, and its call is to be made again.
function [pool, index, outcome] = from_workers (pool)

  [which, outcome] = receive (pool, false);
  if (! which)
    pool = pool_dispatch (pool);
    [which, outcome] = receive (pool, true);
  endif
  index = pool.workers(which).task;
  task = pool.tasks(index);
  pool.workers(which).task = 0;

  if (isempty (outcome))
    pool.workers(which) = worker_start ({pool.workers(which).host},
                                        pool.parcel);
    if (++pool.tasks(index).deaths < 3)
      pool.waiting = [index, pool.waiting];
    else
      outcome = struct ("answer", [], "drew", false (1, 5));
      outcome.error = struct ("identifier", "ikm:lost-worker", "message",
                              [pool.caller, ": three workers in turn died ", ...
                               "in the same call of T"]);
    endif
  elseif (! pool.verified && (isempty (pool.expected) || index == 1))
    pool = pool_verify (pool, task, outcome, which);
    pool.verified = isempty (outcome.error);
  elseif (isempty (outcome.error)
          && (isempty (pool.last) || task.number > pool.last{1}.number))
    pool.last = {task, outcome};
  endif

endfunction

function [which, outcome] = receive (pool, waits)
  which = 0;
  outcome = [];
  if (! isempty (busy = find ([pool.workers.task])))
    [which, outcome] = worker_receive (pool.workers(busy), waits);
    which = [0, busy](which + 1);
  endif
endfunction
