## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Asserts that two results of quiet_solve agree to the last bit.  RUN may have
## made one more call for each of its STOPS, to measure x there.

function same_end (run, unbroken, stops = 0)
  if (stops > 0 && any (run.funcCount - unbroken.funcCount == 1:stops))
    run.funcCount = unbroken.funcCount;
    if (isfield (unbroken, "history"))
      run.history.funcCount = unbroken.history.funcCount;
    endif
  endif
  for field = {"x", "residual", "info", "funcCount", "iterations", "method", ...
               "sigma", "residualEstimate", "standardError", "covariance", ...
               "samples", "y", "z", "history"}
    if (isfield (unbroken, field{1}))
      assert (isequaln (run.(field{1}), unbroken.(field{1})), field{1});
    endif
  endfor
endfunction
