## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The entries of X, a point with the form of plan.x1, as one column.

function v = compare_column (plan, x)
  v = full (double (value_pack ("ikm_compare", "x1", x, plan.x1)(:)));
endfunction
