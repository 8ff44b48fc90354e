## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1} on which extrapolation tends to mislead: plain iteration
## ends exactly, or the residual stays level for long stretches.

function rows = awkward_problems ()

  n = randi ([50, 300]);
  source = randn (n, 1);
  rows = {"upwind transport", @(x) [0; x(1:n-1)] + source, zeros(n, 1)};

  n = randi ([100, 400]);
  targets = min ((1:n)' + randi (6, n, 3), n + 1);
  lengths = rand (n, 3);
  rows(end+1,:) = {"shortest paths", ...
                   @(d) min (lengths + [d; 0](targets), [], 2), zeros(n, 1)};

  n = randi ([30, 200]);
  targets = randi (n, n, 3);
  rewards = randn (n, 3);
  rows(end+1,:) = {"value iteration, deterministic", ...
                   @(v) max (rewards + 0.95 * v(targets), [], 2), zeros(n, 1)};

  n = randi ([20, 90]);
  order = [n, 1:n-1];
  rows(end+1,:) = {"clipped cyclic shift", ...
                   @(x) min (max (x(order), -1), 1) .* [-1; ones(n - 1, 1)], ...
                   3 * randn(n, 1)};

  n = randi ([5, 30]);
  A = randn (4 * n, n);
  b = A * randn (n, 1) * 20 + randn (4 * n, 1) .^ 3;
  step = 1 / norm (A) ^ 2;
  rows(end+1,:) = {"Huber regression", ...
                   @(x) x - step * (A' * min (max (A * x - b, -0.3), 0.3)), ...
                   zeros(n, 1)};

  n = randi ([10, 30]);
  A = randn (3 * n, n);
  A ./= vecnorm (A, 2, 2);
  b = A * randn (n, 1) + 0.1 * rand (3 * n, 1);
  step = 1.5 / norm (A) ^ 2;
  rows(end+1,:) = {"linear inequalities", ...
                   @(x) x - step * (A' * max (A * x - b, 0)), 10 * randn(n, 1)};

  n = randi ([2, 20]);
  centre = randn (n, 1);
  centre *= (2 - 10 ^ (-1 - 2 * rand ())) / norm (centre);
  ball = @(x) x / max (norm (x), 1);
  other = @(x) centre + ball (x - centre);
  rows(end+1,:) = {"two balls, projections", @(x) ball (other (x)), ...
                   5 * randn(n, 1)};
  rows(end+1,:) = {"two balls, Douglas-Rachford", ...
                   douglas_rachford(ball, other), 5 * randn(n, 1)};

  n = randi ([10, 50]);
  S = randn (n);
  S = (S - S') / norm (S - S');
  shift = 0.1 * randn (n, 1);
  box = @(x) min (max (x, -1), 1);
  rows(end+1,:) = {"extragradient in a box", ...
                   @(x) box (x - 0.7 * (S * box (x - 0.7 * (S * x + shift))
                                        + shift)), zeros(n, 1)};

endfunction
