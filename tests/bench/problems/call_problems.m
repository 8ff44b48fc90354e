## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The exact problems of the benchmark of calls, as a struct array with the
## fields name, T and x1.  VARIANT seeds their data and picks their sizes, so
## each variant is a fresh sample of the same kinds.  Problems on data that is
## absent are left out.

function problems = call_problems (variant)

  rand ("state", variant);
  randn ("state", variant);
  rows = [linear_problems(); nonlinear_problems(); splitting_problems();
          real_data_problems(); awkward_problems()];
  problems = cell2struct (rows, {"name", "T", "x1"}, 2);

endfunction
