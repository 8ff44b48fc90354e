## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1, key} of EM and of alternating fits.

function rows = estimation_problems ()

  k = randi ([2, 3]);
  data = randn (300, 1) + (1.5 + 2 * rand ()) * randi (k, 300, 1);
  rows = {"EM, normal mixture", @(p) normal_mixture (p, data), ...
          [ones(1, k) / k; data(1:k)'; var(data) * ones(1, k)], []};

  data = randn (200, 2) + 3 * (rand (200, 1) < 0.4) * randn (1, 2);
  rows(end+1,:) = {"EM, full covariances", @(p) planar_mixture (p, data), ...
                   [0.5, 0.5; data(1:2,:)'; repmat(cov (data)(:), 1, 2)], []};

  counts = (0:14)';
  chances = @(p) exp (log ([p(1), 1 - p(1)]) + counts * log (p(2:3)).'
                      - p(2:3).' - gammaln (counts + 1));
  seen = round (1000 * sum (chances ([0.2; 1; 2.3] + rand (3, 1) / 2), 2));
  rows(end+1,:) = {"EM, slow Poisson mixture", ...
                   @(p) poisson_step (seen .* unit_rows (chances (p)),
                                      counts), ...
                   [0.05 + 0.9 * rand(); 0.1 + 5 * rand(2, 1)], []};

  k = randi ([3, 10]);
  L = rand (randi ([k + 1, 40]), k) .^ 2;
  rows(end+1,:) = {"EM, mixing weights", @(p) p .* mean (L ./ (L * p))', ...
                   unit_rows(rand (1, k) + 0.1)', []};

  n = randi ([6, 10]);
  C = cov (randn (400, 2) * randn (2, n) + randn (400, n));
  rows(end+1,:) = {"EM, factor analysis", @(p) factor_step (p, C), ...
                   [randn(n, 2), diag(C)], ...
                   @(p) p(:,1:2) * p(:,1:2)' + diag (p(:,3))};

  profiles = 0.1 + 0.8 * rand (3, 7);
  answers = double (rand (400, 7) < profiles(randi (3, 400, 1),:));
  rows(end+1,:) = {"EM, latent classes", @(p) class_step (p, answers), ...
                   [ones(2, 1) / 2, 0.3 + 0.4 * rand(2, 7)], []};

  n = randi ([4, 7]);
  X = randn (n, 3) * pairs (randn (n, 3), randn (n, 3))';
  X += 0.1 * randn (size (X));
  rows(end+1,:) = {"alternating least squares", @(F) cp_step (F, X), ...
                   randn(n, 3, 3), ...
                   @(F) F(:,:,1) * pairs (F(:,:,2), F(:,:,3))'};

  n = randi ([4, 8]);
  Y = randn (n, n ^ 2);
  rows(end+1,:) = {"higher-order power method", @(F) rank_one_step (F, Y), ...
                   unit_rows(randn (2, n) .^ 2)', []};

  n = randi ([5, 9]);
  V = rand (n, 2) * rand (2, n) + 0.3 * rand (n) .^ 3;
  rows(end+1,:) = {"NMF, multiplicative", @(F) nmf_step (F, V), ...
                   0.1 + rand(n, 4), @(F) F(:,1:2) * F(:,3:4)'};

  points = randn (80, 2) + 3 * randn (4, 2)(randi (4, 80, 1),:);
  rows(end+1,:) = {"mean shift", @(x) kernel_mean (x, points), ...
                   points(1,:) + randn(1, 2) / 2, []};

  A = randn (40, 4);
  b = A * randn (4, 1) + 0.3 * randn (40, 1) + 5 * (rand (40, 1) < 0.3);
  rows(end+1,:) = {"reweighted Cauchy regression", ...
                   @(x) weighted_fit (A, b, 1 ./ (0.1 + (A * x - b) .^ 2)), ...
                   randn(4, 1), []};

endfunction

function A = unit_rows (A)
  A ./= sum (A, 2);
endfunction

function p = normal_mixture (p, data)
  shares = unit_rows (p(1,:) ./ sqrt (p(3,:))
                      .* exp (-(data - p(2,:)) .^ 2 ./ (2 * p(3,:))));
  mass = sum (shares);
  centres = data' * shares ./ mass;
  p = [mass / numel(data); centres;
       sum(shares .* (data - centres) .^ 2) ./ mass];
endfunction

## chol raises an error at a covariance that is not positive definite.
function p = planar_mixture (p, data)
  for j = 2:-1:1
    R = chol (reshape (p(4:7,j), 2, 2));
    shares(:,j) = (p(1,j) / prod (diag (R))
                   * exp (-sumsq ((data - p(2:3,j)') / R, 2) / 2));
  endfor
  shares = unit_rows (shares);
  for j = 1:2
    weights = shares(:,j) / sum (shares(:,j));
    centred = data - weights' * data;
    p(:,j) = [sum(shares(:,j)) / rows(data); data' * weights;
              (centred' * (weights .* centred))(:)];
  endfor
endfunction

function p = poisson_step (shares, counts)
  p = [sum(shares(:,1)) / sum(shares(:)); (counts' * shares ./ sum (shares)).'];
endfunction

function p = factor_step (p, C)
  W = p(:,1:2);
  B = W' / (W * W' + diag (p(:,3)));
  W = C * B' / (eye (2) - B * W + B * C * B');
  p = [W, diag(C - W * B * C)];
endfunction

function p = class_step (p, answers)
  shares = unit_rows (p(:,1).' .* exp (answers * log (p(:,2:end)).'
                                       + (1 - answers)
                                         * log (1 - p(:,2:end)).'));
  p = [sum(shares).' / rows(answers), (shares ./ sum (shares)).' * answers];
endfunction

## The Kronecker products of matching columns.
function P = pairs (B, C)
  P = reshape (permute (B, [1, 3, 2]) .* permute (C, [3, 1, 2]), [],
               columns (B));
endfunction

function F = cp_step (F, X)
  n = rows (X);
  for mode = 1:3
    F(:,:,1) = X / pairs (F(:,:,2), F(:,:,3))';
    F = F(:,:,[2, 3, 1]);
    X = reshape (X', n, []);
  endfor
endfunction

function F = rank_one_step (F, X)
  M = reshape ((X * kron (F(:,2), F(:,1)))' * X, rows (X), []);
  b = M * F(:,2);
  F = [b, M' * b];
  F ./= sqrt (sumsq (F));
endfunction

function F = nmf_step (F, V)
  [W, H] = deal (F(:,1:2), F(:,3:4));
  W .*= (V * H) ./ (W * (H' * H));
  F = [W, H .* (V' * W) ./ (H * (W' * W))];
endfunction

function x = kernel_mean (x, points)
  x = unit_rows (exp (-sumsq (points - x, 2)')) * points;
endfunction

function x = weighted_fit (A, b, weights)
  x = (A' * (weights .* A)) \ (A' * (weights .* b));
endfunction
