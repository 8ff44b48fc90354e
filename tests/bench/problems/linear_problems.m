## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1} of affine maps.

function rows = linear_problems ()

  angle = 10 ^ (-3 + 2 * rand ());
  R = [cos(angle), -sin(angle); sin(angle), cos(angle)];
  rows = {"plane rotation", @(x) R * (x - [2; 1]) + [2; 1], [0; 0]};

  n = 2 * randi ([30, 80]);
  [Q, ~] = qr (randn (n));
  Q(:,1) *= sign (det (Q));
  centre = randn (n, 1);
  rows(end+1,:) = {"random rotation", @(x) Q * (x - centre) + centre, ...
                   zeros(n, 1)};
  rows(end+1,:) = {"damped rotation", @(x) 0.98 * (Q * x) + centre, ...
                   zeros(n, 1)};

  n = randi ([100, 400]);
  rows(end+1,:) = {"signed cyclic shift", @(x) [-x(n); x(1:n-1)], ...
                   [1; zeros(n - 1, 1)]};

  n = randi ([100, 300]);
  phases = exp (1i * (0.02 + rand (n, 1)));
  rows(end+1,:) = {"complex phases", @(x) phases .* x + 1, zeros(n, 1)};

  n = randi ([500, 2000]);
  links = sparse (mod ((1:n) + randi ([-4, 9], 3, n), n) + 1,
                  repmat (1:n, 3, 1), 1 / 3, n, n);
  teleport = rand (n, 1) .^ 8;
  teleport *= 0.01 / sum (teleport);
  rows(end+1,:) = {"PageRank", @(x) 0.99 * (links * x) + teleport, ...
                   ones(n, 1) / n};

  n = randi ([100, 200]);
  [U, ~] = qr (randn (n));
  A = U * diag (logspace (-4, 0, n)) * U';
  b = A * randn (n, 1);
  rows(end+1,:) = {"ill-conditioned gradient", @(x) x - 1.9 * (A * x - b), ...
                   zeros(n, 1)};

  U = orth (randn (n, floor (n / 2) - 2));
  V = orth (randn (n, floor (n / 2)));
  rows(end+1,:) = {"two subspaces", @(x) U * (U' * (V * (V' * x))), ...
                   randn(n, 1)};

  n = randi ([15, 30]);
  line = spdiags (ones (n, 1) * [-1.3, 2, -0.7], -1:1, n, n);
  A = kron (line, speye (n)) + kron (speye (n), line);
  [lower, upper] = deal (tril (A), triu (A, 1));
  rows(end+1,:) = {"Gauss-Seidel, convection", @(x) lower \ (1 - upper * x), ...
                   zeros(n ^ 2, 1)};

endfunction
