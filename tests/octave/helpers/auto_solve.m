## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The outputs of "auto" with K calls, as one struct.

function run = auto_solve (T, x1, K, varargin)
  run = quiet_solve (T, x1, K, "Method", "auto", varargin{:});
endfunction
