## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## As in a serial run, the session's generators move on if T draws from them.
## The next pool then has another key.

function pool = pool_note_draws (pool, outcome)
  if (any (fresh = outcome.drew & ! pool.drew))
    rng_key (fresh);
    pool.drew |= fresh;
  endif
endfunction
