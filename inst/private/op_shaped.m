## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Gives VALUE, the result of one of the user's functions, the shape of X.  A
## row in place of a column would otherwise broadcast.  SOURCE names the
## function in the error.

function value = op_shaped (value, x, source = "a gradient or prox")

  if (size_equal (value, x))
    return;
  elseif (! (isvector (value) && isvector (x) && numel (value) == numel (x)))
    arg_fail ("ikm_operator", "wrong-size",
              ["%s returned a %s array, but must return a %s array; look ", ...
               "for a row that broadcasts with a column"], source,
              arg_size (value), arg_size (x));
  endif
  value = reshape (value, size (x));

endfunction
