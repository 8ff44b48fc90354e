## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What the user passed, for a message: 2.5, "abc" or a 2x3 cell.

function text = arg_describe (value)

  if (ischar (value) && isrow (value))
    text = ["\"", value, "\""];
  elseif (is_function_handle (value))
    text = "a function handle";
  elseif (isnumeric (value) && isscalar (value))
    text = num2str (full (value), 10);
  else
    text = sprintf ("a %s %s", arg_size (value), class (value));
  endif

endfunction
