## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The outputs of ikm_resume as one struct, without warnings.

function run = quiet_resume (varargin)
  [x, residual, info, run] = ikm_resume (varargin{:}, "Display", "off");
  [run.x, run.residual, run.info] = deal (x, residual, info);
endfunction
