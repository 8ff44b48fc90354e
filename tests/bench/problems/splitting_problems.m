## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1} of splitting methods on random data.

function rows = splitting_problems ()

  m = randi ([15, 40]);
  n = 2 * m + randi (m);
  A = randn (m, n);
  basic = randperm (n)' <= m;
  b = A * (rand (n, 1) .* basic);
  c = A' * randn (m, 1) + rand (n, 1) .* ! basic;
  rows = {"LP, Douglas-Rachford", lp_douglas_rachford(A, b, c), zeros(n, 1)};
  rows(end+1,:) = {"LP, primal-dual", lp_primal_dual(A, b, c), ...
                   zeros(n + m, 1)};

  n = randi ([10, 40]);
  payoff = randn (n);
  payoff *= 0.95 / norm (payoff);
  rows(end+1,:) = {"matrix game, primal-dual", @(z) game_step (z, payoff), ...
                   eye(n, 2)};

  m = randi ([40, 100]);
  n = 3 * m;
  A = randn (m, n) / sqrt (m);
  sparse_signal = randn (n, 1) .* (rand (n, 1) < 0.06);
  b = A * sparse_signal + 0.01 * randn (m, 1);
  weight = 0.02 * norm (A' * b, Inf);
  L = norm (A) ^ 2;
  rows(end+1,:) = {"lasso, forward-backward", ...
                   @(x) shrink (x - A' * (A * x - b) / L, weight / L), ...
                   zeros(n, 1)};
  resolvent = inv (eye (n) + A' * A);
  fit = @(x) resolvent * (x + A' * b);
  averaged = douglas_rachford (@(x) shrink (x, weight), fit);
  rows(end+1,:) = {"lasso, Douglas-Rachford", averaged, zeros(n, 1)};
  rows(end+1,:) = {"lasso, Peaceman-Rachford", @(x) 2 * averaged (x) - x, ...
                   zeros(n, 1)};
  rows(end+1,:) = {"basis pursuit", ...
                   douglas_rachford(@(x) shrink (x, 0.1),
                                    onto_affine (A, A * sparse_signal)), ...
                   zeros(n, 1)};

  n = randi ([40, 100]);
  A = rand (n + 20, n);
  b = A * max (randn (n, 1), 0) + 0.1 * randn (n + 20, 1);
  L = norm (A) ^ 2;
  rows(end+1,:) = {"NNLS, projected gradient", ...
                   @(x) max (x - 1.8 / L * (A' * (A * x - b)), 0), zeros(n, 1)};

  n = randi ([60, 150]);
  labels = sign (randn (n, 1));
  points = randn (n, 4) + 0.6 * labels;
  gram = labels .* exp (-sumsq (permute (points, [1, 3, 2])
                                - permute (points, [3, 1, 2]),
                                3) / 8) .* labels';
  step = 1 / norm (gram);
  rows(end+1,:) = {"SVM dual, Davis-Yin", ...
                   @(z) svm_step (z, gram, labels, step), zeros(n, 1)};

  n = randi ([100, 300]);
  signal = cumsum (randn (n, 1) .* (rand (n, 1) < 0.04)) + 0.2 * randn (n, 1);
  rows(end+1,:) = {"TV 1-D, dual", ...
                   @(p) min (max (p + diff (signal + diff ([0; p; 0])) / 4, -1),
                             1), ...
                   zeros(n - 1, 1)};

  n = randi ([30, 60]);
  A = randn (n, 2 * n);
  plane = onto_affine (A, A * (1:2*n > 1.2 * n)');
  rows(end+1,:) = {"orthant and plane", @(x) max (plane (x), 0), ...
                   randn(2 * n, 1)};

  n = randi ([15, 25]);
  low_rank = randn (n, 2) * randn (2, n);
  known = rand (n) < 0.45;
  rows(end+1,:) = {"matrix completion", ...
                   @(X) shrink_spectrum (merge (known, low_rank, X), 0.2), ...
                   zeros(n)};

  n = randi ([10, 20]);
  cost = triu (rand (n) < 0.4, 1);
  cost += cost';
  rows(end+1,:) = {"max-cut SDP", ...
                   douglas_rachford(@onto_psd,
                                    @(X) unit_diagonal (X - cost)), ...
                   zeros(n)};

endfunction

function X = shrink_spectrum (X, level)
  [U, S, V] = svd (X);
  X = U * max (S - level, 0) * V';
endfunction

function z = game_step (z, payoff)
  x = onto_simplex (z(:,1) - payoff' * z(:,2));
  z = [x, onto_simplex(z(:,2) + payoff * (2 * x - z(:,1)))];
endfunction

function z = svm_step (z, gram, labels, step)
  x = min (max (z, 0), 1);
  y = 2 * x - z - step * (gram * x - 1);
  z += y - labels * mean (labels .* y) - x;
endfunction
