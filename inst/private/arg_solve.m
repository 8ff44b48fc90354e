## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## ikm_solve, silent, and with its errors in the name of CALLER.

function varargout = arg_solve (caller, varargin)

  try
    [varargout{1:max (nargout, 1)}] = ikm_solve (varargin{:}, "Display", "off");
  catch failure
    arg_rethrow (caller, failure);
  end_try_catch

endfunction
