## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The Douglas-Rachford map of two resolvents.  FIRST of a fixed point solves
## the problem.

function T = douglas_rachford (first, second)
  T = @(z) step (z, first (z), second);
endfunction

function z = step (z, x, second)
  z += second (2 * x - z) - x;
endfunction
