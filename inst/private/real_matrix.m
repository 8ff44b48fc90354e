## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A matrix of data for ikm_problem, in double precision.

function value = real_matrix (name, value)

  value = double (check_array ("ikm_problem", name, value));
  if (! ismatrix (value) || ! isreal (value))
    fail ("ikm_problem", "invalid-argument",
          "%s must be a real matrix of two dimensions, not %s", name,
          describe (value));
  endif

endfunction
