## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Proximal-gradient steps and alternating projections, as a struct array with
## the fields name, T, x1 and short.  That is T with the step 1/L, which FISTA
## needs, where T has a longer one.  VARIANT seeds the data and picks the sizes.
##
## The elastic net, the wide NNLS, the game and the linear program are smaller
## versions of those in Zhang, O'Donoghue and Boyd, "Globally convergent type-I
## Anderson acceleration for nonsmooth fixed-point iterations" (2020).

function problems = proximal_problems (variant)

  rand ("state", variant);
  randn ("state", variant);
  rows = [regressions(); classifiers(); programs()];
  problems = cell2struct (rows, {"name", "T", "x1", "short"}, 2);

endfunction

## The map for |A x - b|^2 / 2 plus a term whose PROX takes x and the step.
function row = least_squares (name, A, b, prox, stretch = 1.8)
  L = norm (A) ^ 2;
  map = @(a) @(x) prox (x - a * (A' * (A * x - b)), a);
  row = {name, map(stretch / L), zeros(columns (A), 1), map(1 / L)};
endfunction

function rows = regressions ()
  m = randi ([40, 70]);
  A = randn (m, 2 * m);
  b = sum (A(:,1:10), 2);
  top = norm (A' * b, Inf);
  rows = least_squares ("lasso, light penalty", A, b,
                        @(x, a) shrink (x, a * 1e-3 * top));

  A = filter (1, [1, -0.8], randn (m, 3 * m), [], 2);
  b = A * (randn (3 * m, 1) .* (rand (3 * m, 1) < 0.08)) + 0.1 * randn (m, 1);
  top = norm (A' * b, Inf);
  rows(end+1,:) = least_squares ("lasso, correlated", A, b,
                                 @(x, a) shrink (x, a * 0.02 * top), 1);

  A = randn (2 * m, 4 * m);
  b = A * (randn (4 * m, 1) .* (rand (4 * m, 1) < 0.1)) + randn (2 * m, 1) / 10;
  weight = 5e-4 * norm (A' * b, Inf);
  prox = @(x, a) shrink (x, a * weight) / (1 + a * weight);
  rows(end+1,:) = least_squares ("elastic net", A, b, prox);
  rows(end+1,:) = least_squares ("NNLS, wide", A, randn (2 * m, 1),
                                 @(x, a) max (x, 0));
  weight = 0.02 * norm (A' * b, Inf);
  rows(end+1,:) = least_squares ("group lasso", A, b,
                                 @(x, a) shrink_groups (x, a * weight), 1);

  A = exp (-((1:2*m)' - (1:2:2*m)) .^ 2 / 12);
  b = A * (rand (m, 1) > 0.5) + 0.05 * randn (2 * m, 1);
  rows(end+1,:) = least_squares ("deblurring in a box", A, b,
                                 @(x, a) min (max (x, 0), 1), 1);

  A = randn (2 * m, 5) * randn (5, m) + randn (2 * m, m) .* rand (1, m);
  rows(end+1,:) = least_squares ("portfolio", A, randn (2 * m, 1),
                                 @(x, a) onto_simplex (x), 1);
endfunction

function row = logistic (name, margins, ridge, lasso)
  m = rows (margins);
  a = 1 / (norm (margins) ^ 2 / (4 * m) + ridge);
  slope = @(w) ridge * w - margins' * (1 ./ (1 + exp (margins * w))) / m;
  T = @(w) shrink (w - a * slope (w), a * lasso);
  row = {name, T, zeros(columns (margins), 1), T};
endfunction

function rows = classifiers ()
  n = randi ([40, 80]);
  X = randn (3 * n, n);
  labels = sign (X * randn (n, 1) / sqrt (n) + 0.5 * randn (3 * n, 1));
  rows = logistic ("logistic, sparse", labels .* X, 0, 0.003);
  rows(end+1,:) = logistic ("logistic, ill-conditioned",
                            labels .* X .* logspace (0, -1.5, n), 1e-5, 0);

  points = X(:,1:4) + 0.6 * labels;
  gram = labels .* exp (points * points' / 4 - sumsq (points, 2) / 8
                        - sumsq (points, 2)' / 8) .* labels';
  a = 1 / norm (gram);
  T = @(x) min (max (x - a * (gram * x - 1), 0), 1);
  rows(end+1,:) = {"SVM dual in a box", T, 0 * labels, T};
endfunction

function rows = programs ()
  m = randi ([20, 40]);
  n = 3 * m;
  A = [randn(n, m), eye(n), -ones(n, 1)];
  prox = @(z, a) [onto_simplex(z(1:m)); max(z(m+1:m+n), 0); z(end) - a];
  rows = least_squares ("matrix game", A, 0, prox);

  n = 2 * m;
  A = randn (m, n) / sqrt (n);
  z = randn (n, 1);
  [b, c] = deal (A * max (z, 0), A' * randn (m, 1) + max (-z, 0));
  Q = [zeros(n), -A', c; A, zeros(m), -b; -c', b', 0];
  graph = orth ([eye(n + m + 1); Q]);
  least = [zeros(n, 1); -Inf(m, 1); 0; zeros(n + m + 1, 1)];
  most = [Inf(2 * n + m + 1, 1); zeros(m, 1); Inf];
  T = @(w) graph * (graph' * min (max (w, least), most));
  rows(end+1,:) = {"LP, alternating projections", T, rand(size (most)), T};

  signal = cumsum (randn (4 * n, 1) .* (rand (4 * n, 1) < 0.04));
  signal += 0.2 * randn (4 * n, 1);
  T = @(p) min (max (p + diff (signal + diff ([0; p; 0])) / 4, -2), 2);
  rows(end+1,:) = {"total variation, dual", T, zeros(4 * n - 1, 1), T};
endfunction

function x = shrink_groups (x, level)
  x = reshape (x, 4, []);
  x = (x .* max (1 - level ./ vecnorm (x), 0))(:);
endfunction
