## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Damped iteration, written out.

function x = iterate (T, x, steps, damping = 1)
  for k = 1:steps
    x += damping * (T (x) - x);
  endfor
endfunction
