## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1} of smooth maps whose plain iteration is chaotic, or
## overshoots as if T jumped.

function rows = erratic_problems ()

  n = randi ([2, 20]);
  [A, b] = deal (randn (n) / sqrt (n), randn (n, 1) / 3);
  rows = {"chaotic network", @(x) tanh (2.5 * A * x + b), randn(n, 1)};

  for steepness = [20, 500]
    M = steepness * (A * A' + eye (n) / 4);
    rows(end+1,:) = {sprintf("saturating, slope %d", steepness), ...
                     @(x) tanh (steepness * b - M * x), zeros(n, 1)};
  endfor

  rates = 3.6 + 0.4 * rand (n, 1);
  mixing = 0.9 * eye (n) + 0.1 * circshift (eye (n), 1);
  rows(end+1,:) = {"logistic lattice", ...
                   @(x) mixing * (rates .* x .* (1 - x)), rand(n, 1)};

  rivalry = eye (n) + rand (n) / n;
  rows(end+1,:) = {"Ricker populations", ...
                   @(x) x .* exp ((rates - 0.5) .* (1 - rivalry * x)), ...
                   rand(n, 1)};

  a = 1.1 + 0.3 * rand ();
  rows(end+1,:) = {"Henon", @(x) [1 - a * x(1) ^ 2 + x(2); 0.3 * x(1)], ...
                   0.3 * randn(2, 1)};

  r = 20 + 15 * rand ();
  flow = @(x) [10 * (x(2) - x(1)); x(1) * (r - x(3)) - x(2);
               x(1) * x(2) - 8 / 3 * x(3)];
  rows(end+1,:) = {"Lorenz, Euler steps", @(x) x + flow (x) / 100, ...
                   5 * randn(3, 1)};

  u = 0.75 + 0.15 * rand ();
  rows(end+1,:) = {"Ikeda", ...
                   @(z) 1 + u * z * exp (0.4i - 6i / (1 + sumsq (z))), ...
                   complex(randn (), randn ()) / 3};

endfunction
