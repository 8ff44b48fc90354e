## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes a call of the pool in this session, just as a worker would.

function outcome = pool_here (pool, task)
  generators = rng_keep ();
  outcome = pool_outcome (pool.T, task);
endfunction
