## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Verifies the last answer of the workers, when no more calls are to come.

function pool = pool_confirm (pool)

  if (isempty (pool.last))
    return;
  endif
  try
    pool = pool_verify (pool, pool.last{:}, 1:min (2, numel (pool.workers)));
  catch
    ## If the workers are lost by now, the session alone repeats the call.
    pool.workers = [];
    pool = pool_verify (pool, pool.last{:}, []);
  end_try_catch

endfunction
