## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## VALUE as a handle, if it is a handle, an inline function or a function's
## name.

function handle = arg_function (caller, name, value)

  if (is_function_handle (value))
    handle = value;
  elseif (isa (value, "inline"))
    handle = @(varargin) feval (value, varargin{:});
  elseif (ischar (value) && isrow (value) && names_function (value))
    handle = str2func (value);
  else
    arg_fail (caller, "invalid-function",
              "%s must be a function handle or a function's name, not %s%s",
              name, arg_describe (value),
              merge (isnumeric (value), "; for a matrix A, pass @(x) A * x",
                     ""));
  endif

endfunction

function found = names_function (varargin)
  found = any (exist (varargin{1}) == [2, 3, 5, 103]);
endfunction
