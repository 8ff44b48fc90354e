## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1, key} of maps from many fields.

function rows = assorted_problems ()

  unit = @(v) v / norm (v(:));

  waits = -log (rand (400, 1));
  waits .*= 1 + (3 + 5 * rand ()) * (rand (400, 1) < 0.4);
  rows = {"EM, exponential mixture", @(p) exponential_step (p, waits), ...
          [0.5, 0.5; 0.1 + 2 * rand(1, 2)], []};

  A = randn (150, 3);
  b = sum (A .* randn (2, 3)(randi (2, 150, 1),:), 2) + 0.7 * randn (150, 1);
  rows(end+1,:) = {"EM, mixture of regressions", ...
                   @(w) regression_step (w, A, b), randn(3, 2), []};

  sample = randn (60, 3) * randn (3) ./ sqrt (mean (randn (60, 3) .^ 2, 2));
  rows(end+1,:) = {"EM, Student's t", @(p) student_step (p, sample), ...
                   [randn(1, 3); (0.5 + rand()) * eye(3)], []};

  points = randn (90, 2) + 2.5 * randn (3, 2)(randi (3, 90, 1),:);
  rows(end+1,:) = {"fuzzy c-means", @(c) fuzzy_step (c, points), ...
                   randn(3, 2), []};

  n = randi ([8, 14]);
  M = randn (n, 2) * randn (2, n) + 0.1 * randn (n);
  known = rand (n) < 0.7;
  rows(end+1,:) = {"low-rank imputation", ...
                   @(X) truncate (merge (known, M, X)), randn(n) / 2, []};

  n = randi ([6, 12]);
  places = randn (n, 3);
  wanted = sqrt (sumsq (permute (places, [1, 3, 2])
                        - permute (places, [3, 1, 2]), 3));
  rows(end+1,:) = {"multidimensional scaling", @(X) stress_step (X, wanted), ...
                   randn(n, 2), @(X) X * X'};

  n = randi ([3, 10]);
  channel = rand (n, n + 3) .^ 3;
  channel ./= sum (channel, 2);
  rows(end+1,:) = {"channel capacity", @(p) capacity_step (p, channel), ...
                   by_columns(0.1 + rand (n, 1)), []};

  n = randi ([5, 15]);
  tastes = exp (randn (n, 30) + 2 * randn (1, 30));
  market = @(d) mean (exp (d) .* tastes ./ (1 + exp (d)' * tastes), 2);
  observed = market (randn (n, 1) - 1);
  rows(end+1,:) = {"market shares, inverted", ...
                   @(d) d + log (observed ./ market (d)), randn(n, 1), []};

  n = randi ([3, 10]);
  rivalry = 1.4 * rand (n);
  rivalry(1:n+1:end) = 1;
  rows(end+1,:) = {"competing species", ...
                   @(x) x .* exp (0.5 * (1 - rivalry * x)), rand(n, 1), []};

  n = randi ([10, 40]);
  contacts = rand (n) .^ 6;
  contacts *= (1.05 + rand ()) / max (abs (eig (contacts)));
  rows(end+1,:) = {"final size of an epidemic", ...
                   @(z) 1 - exp (-contacts * z), 0.02 * rand(n, 1), []};

  n = randi ([8, 25]);
  links = triu (rand (n) < 0.3, 1) + diag (ones (n - 1, 1), 1);
  links += links';
  links /= 2 * max (sum (links));
  rows(end+1,:) = {"coupled oscillators", ...
                   @(t) t + sum (links .* sin (t' - t), 2), ...
                   2 * pi * rand(n, 1), @(t) cos (t - t')};

  n = randi ([20, 50]);
  H = toeplitz ([2, -1, zeros(1, n - 2)]) + diag (0.5 * rand (n, 1));
  pull = 0.5 + rand ();
  rows(end+1,:) = {"nonlinear Schroedinger state", ...
                   @(u) unit (u - 0.3 * (H * u - pull * u .^ 3)), ...
                   unit(rand (n, 1)), []};

endfunction

function p = exponential_step (p, waits)
  parts = by_columns ((prod (p) .* exp (-waits * p(2,:))).');
  p = [mean(parts, 2), sum(parts, 2) ./ (parts * waits)].';
endfunction

function w = regression_step (w, A, b)
  parts = by_columns (exp (-(A * w - b)' .^ 2))';
  for j = 1:2
    w(:,j) = (A' * (parts(:,j) .* A)) \ (A' * (parts(:,j) .* b));
  endfor
endfunction

function p = student_step (p, sample)
  weights = 5 ./ (2 + sumsq ((sample - p(1,:)) / chol (p(2:end,:)), 2));
  centre = by_columns (weights)' * sample;
  sample -= centre;
  p = [centre; sample' * (weights .* sample) / rows(sample)];
endfunction

function centres = fuzzy_step (centres, points)
  distances = sumsq (permute (centres, [1, 3, 2]) - permute (points, [3, 1, 2]),
                     3);
  centres = by_columns (by_columns (1 ./ distances)' .^ 2)' * points;
endfunction

function X = truncate (X)
  [U, S, V] = svd (X);
  X = U(:,1:2) * S(1:2,1:2) * V(:,1:2)';
endfunction

function X = stress_step (X, wanted)
  B = wanted ./ (sqrt (sumsq (permute (X, [1, 3, 2]) - permute (X, [3, 1, 2]),
                              3)) + eye (rows (X)));
  X = (sum (B, 2) .* X - B * X) / rows (X);
endfunction

function p = capacity_step (p, channel)
  information = sum (channel .* log (channel ./ (p' * channel)), 2);
  p = by_columns (p .* exp (information));
endfunction
