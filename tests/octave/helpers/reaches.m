## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Asserts that ikm_solve converges to WANTED within MOST_CALLS, and returns the
## run as quiet_solve does.

function run = reaches (T, x1, wanted, tolerance, most_calls, varargin)
  run = quiet_solve (T, x1, varargin{:});
  assert (run.info == 1, run.message);
  assert (run.x, wanted, tolerance);
  assert (run.funcCount <= most_calls, "%d calls", run.funcCount);
endfunction
