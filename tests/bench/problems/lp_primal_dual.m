## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The primal-dual hybrid gradient map on [x; y] for min c' x with A x = b and
## x >= 0.

function T = lp_primal_dual (A, b, c)
  step = 0.95 / norm (A);
  [A, b, c] = deal (step * A, step * b, step * c);
  T = @(z) advance (z(1:numel (c)), z(numel (c)+1:end), A, b, c);
endfunction

function z = advance (x, y, A, b, c)
  next = max (x - c + A' * y, 0);
  z = [next; y + b - A * (2 * next - x)];
endfunction
