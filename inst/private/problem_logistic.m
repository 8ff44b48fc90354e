## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## min mean (log (1 + exp (-labels .* (features * w)))) + weight * |w|^2 / 2.

function p = problem_logistic (p, options)

  [features, labels] = deal (options.Features, options.Labels);
  if (isempty (features) && isempty (labels))
    features = randn (500, 20);
    labels = rand (500, 1) < 1 ./ (1 + exp (-features * randn (20, 1) / 2));
  endif
  features = arg_matrix ("Features", features);
  labels = full (arg_matrix ("Labels", labels)(:));
  [m, n] = size (features);
  if (numel (labels) != m || numel (unique (labels)) != 2)
    arg_fail ("ikm_problem", "invalid-argument",
              ["Labels must have two values, and an entry for each of the ", ...
               "%d rows of Features; it has %d values and %d entries"], m,
              numel (unique (labels)), numel (labels));
  endif
  labels = 2 * (labels == max (labels)) - 1;
  [weight, batch] = deal (options.Weight, options.BatchSize);
  p.data = struct ("features", features, "labels", labels, "weight", weight);

  ## As columns, because a sampled row would be slow to fetch.
  examples = (diag (labels) * features)';
  step = 1 / (op_norm (examples) ^ 2 / (4 * m) + weight);
  p.T = @(w) descend (w, examples, step, weight);
  p.oracle = @(w) descend (w, examples(:,ceil (m * rand (1, batch))), step,
                           weight);
  p.x1 = zeros (n, 1);
  if (numel (examples) <= 1e5)
    p.D = problem_distance (p);
  endif

endfunction

function w = descend (w, examples, step, weight)
  pull = examples * (1 ./ (1 + exp (examples' * w))) / columns (examples);
  w += step * (pull - weight * w);
endfunction
