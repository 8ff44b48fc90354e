## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A random nonexpansive map of N-vectors that fixes CENTRE: a rotation, then
## one of several nonlinear steps that fix 0.

function T = random_nonexpansive (n, centre)

  S = randn (n);
  Q = expm ((S - S') * 10 ^ (-2 * rand ()) / sqrt (n));
  level = rand (n, 1);
  steps = {@(v) v, @tanh, @(v) min(max (v, -level), level), @abs, ...
           @(v) v / max(norm (v), 1), @(v) 2 * min(v, level) - v};
  step = steps{randi(numel (steps))};
  T = @(x) centre + step (Q * (x - centre));

endfunction
