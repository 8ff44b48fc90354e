## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## EM for a mixture of two normal distributions with one deviation.  The unknown
## is [log odds of the first; the two means; log deviation], so that every real
## x is a mixture, however far a method extrapolates.

function p = problem_em (p, options)

  y = options.Data;
  if (isempty (y))
    arg_memory ("ikm_problem", 128 * options.Size, "this Size", "lower it");
    y = randn (options.Size, 1) + 2 * (rand (options.Size, 1) > 0.4);
  endif
  p.data.y = y = full (arg_matrix ("Data", y)(:));
  if (numel (unique (y)) < 3)
    arg_fail ("ikm_problem", "invalid-argument",
              ["two means would fit the data exactly; give Data with 3 or ", ...
               "more different values, or a Size of 3 or more"]);
  endif
  p.T = @(x) em_step (x, y);
  p.solution = @(x) [1 / (1 + exp(-x(1))); x(2); x(3); exp(x(4))];
  p.x1 = [0; mean(y) - std(y) / 2; mean(y) + std(y) / 2; log(std (y))];
  ## Of the several fixed points, the one that EM itself finds.
  p.D = problem_distance (p, "Method", "km", "Relaxation", 1);

endfunction

## In logarithms, since a component far from all data has shares that underflow.
function x = em_step (x, y)
  precision = exp (min (-2 * x(4), 200));
  odds = x(1) + (x(2) - x(3)) * (y - (x(2) + x(3)) / 2) * precision;
  log_shares = min ([odds, -odds], 0) - log1p (exp (-abs (odds)));
  largest = max (log_shares);
  weights = exp (log_shares - largest);
  means = (y' * weights) ./ sum (weights);
  log_counts = largest + log (sum (weights));
  variance = sum ((exp (log_shares) .* (y - means) .^ 2)(:)) / numel (y);
  x = [log_counts(1) - log_counts(2); means'; log(variance) / 2];
endfunction
