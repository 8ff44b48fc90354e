## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A matrix of data for ikm_problem, in double precision.

function value = arg_matrix (name, value)

  value = double (arg_array ("ikm_problem", name, value));
  if (! ismatrix (value) || ! isreal (value))
    arg_fail ("ikm_problem", "invalid-argument",
              "%s must be a real matrix of two dimensions, not %s", name,
              arg_describe (value));
  endif

endfunction
