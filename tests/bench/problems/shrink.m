## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Soft thresholding: the prox of LEVEL times the 1-norm.

function y = shrink (x, level)
  y = x - min (max (x, -level), level);
endfunction
