## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## VALUE in floating point, if it is a finite array of numbers that is not
## empty.

function value = arg_array (caller, name, value)

  if (! (isnumeric (value) || islogical (value)) || isempty (value))
    arg_fail (caller, "invalid-argument",
              "%s must be a numeric array that is not empty, not %s", name,
              arg_describe (value));
  elseif (! all (isfinite (nonzeros (value))))
    arg_fail (caller, "invalid-argument", "%s holds NaN or Inf; make it finite",
              name);
  elseif (! isfloat (value))
    value = double (value);
  endif

endfunction
