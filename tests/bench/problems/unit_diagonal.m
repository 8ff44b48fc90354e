## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The nearest matrix with ones on its diagonal.

function X = unit_diagonal (X)
  X(1:rows (X)+1:end) = 1;
endfunction
