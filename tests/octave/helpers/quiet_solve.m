## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The outputs of ikm_solve as one struct, without warnings.

function run = quiet_solve (varargin)
  [x, residual, info, run] = ikm_solve (varargin{:}, "Display", "off");
  [run.x, run.residual, run.info] = deal (x, residual, info);
endfunction
