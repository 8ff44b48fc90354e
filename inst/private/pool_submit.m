## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Begins a round of calls, once pool_next has returned all of the last round.
## Each entry of LISTS is a cell with the arguments of one call.

function pool = pool_submit (pool, lists)

  if (pool.calls == 0)
    pool.key = peek_key ();
  endif
  numbers = num2cell (pool.calls + (1:numel (lists)));
  pool.calls += numel (lists);
  pool.tasks = struct ("arguments", lists(:)', "key", pool.key,
                       "number", numbers, "deaths", 0);
  pool.waiting = 1:numel (lists);
  try
    pool = pool_dispatch (pool);
  catch failure
    pool = pool_abandon (pool, failure.message);
  end_try_catch

endfunction

## The generators move on later, and only if T draws from them.
function key = peek_key ()
  generators = rng_keep ();
  key = rng_key (true (1, 5));
endfunction
