## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Douglas-Rachford for min c' x with A x = b and x >= 0.  The solution is the
## positive part of a fixed point.

function T = lp_douglas_rachford (A, b, c)
  plane = onto_affine (A, b);
  T = douglas_rachford (@(x) max (x, 0), @(x) plane (x - c));
endfunction
