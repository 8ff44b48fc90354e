## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The result of a user's gradient or prox in the shape of its argument X.  A
## row for a column would otherwise broadcast.

function value = op_shaped (value, x)

  if (size_equal (value, x))
    return;
  elseif (! (isvector (value) && isvector (x) && numel (value) == numel (x)))
    arg_fail ("ikm_operator", "wrong-size",
              ["a gradient or prox returned a %s array for a %s argument; ", ...
               "it must return that size, so look for a row that broadcasts ",
               ...
               "with a column"], arg_size (value), arg_size (x));
  endif
  value = reshape (value, size (x));

endfunction
