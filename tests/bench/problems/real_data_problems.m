## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1} of problems on real data, as far as that is at hand.

function rows = real_data_problems ()

  penny = load (file_in_loadpath ("penny.mat")).P / 255;
  corner = randi (64, 1, 2);
  patch = penny(corner(1) + (1:48), corner(2) + (1:48));
  rows = {"TV, penny", @(p) tv_step (p, patch, 0.02), zeros(48, 48, 2)};

  A = load (file_in_loadpath ("west0479.mat")).west0479;
  A = diag (1 ./ full (sqrt (sumsq (A, 2)))) * A;
  gram = tril (A * A') + 0.01 * speye (479);
  b = A * randn (479, 1);
  rest = triu (A * A', 1);
  rows(end+1,:) = {"Kaczmarz sweeps, west0479", @(y) gram \ (b - rest * y), ...
                   zeros(479, 1)};

  if (isfile (netlib_file ("afiro")))
    [A, b, c] = read_mps (netlib_file ("afiro"));
    rows(end+1,:) = {"afiro, Douglas-Rachford", ...
                     lp_douglas_rachford(A, b, c), ...
                     rand(size (c))};
    rows(end+1,:) = {"afiro, primal-dual", lp_primal_dual(A, b, c), ...
                     rand(sum (size (A)), 1)};
  endif

  folder = getenv ("IKM_DATA");
  if (! isfolder (folder))
    return;
  endif
  C = load (fullfile (folder, "rocky_mountain_corr.txt"));
  rows(end+1,:) = {"nearest correlation, Rocky Mountain", ...
                   correlation_operator(C), C};

  features = zscore (load (fullfile (folder, "madelon_train.data.txt")));
  labels = load (fullfile (folder, "madelon_train.labels.txt"));
  margins = labels .* features(:,randperm (500, 200));
  step = 4 / norm (margins) ^ 2;
  rows(end+1,:) = {"logistic regression, Madelon", ...
                   @(w) w + step * (margins'
                                    * (1 ./ (1 + exp (margins * w)))), ...
                   zeros(200, 1)};
  gram = features' * features;
  pull = features' * labels;
  [gram, pull] = deal (gram / norm (gram), pull / norm (gram));
  level = (0.02 + 0.1 * rand ()) * norm (pull, Inf);
  rows(end+1,:) = {"lasso, Madelon", ...
                   @(w) shrink (w - gram * w + pull, level), zeros(500, 1)};

endfunction

## Projected gradient on the dual of total-variation denoising.
function p = tv_step (p, picture, weight)
  n = rows (picture);
  u = (picture + diff ([zeros(1, n); p(:,:,1)]) + diff ([zeros(n, 1), p(:,:,2)],
                                                        1, 2));
  p += cat (3, [diff(u); zeros(1, n)], [diff(u, 1, 2), zeros(n, 1)]) / 8;
  p = min (max (p, -weight), weight);
endfunction
