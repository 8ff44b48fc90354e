## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## "auto" under noise with many unknowns, where batches take KM steps.

## The residual after K calls, over the limit sigma / sqrt (K).
%!function ratio = over_limit (T, sigma, x1, K)
%!  x = auto_solve (blurred (T, sigma), x1, K).x;
%!  ratio = norm (T (x) - x) / sigma * sqrt (K);
%!endfunction

## Rotations by many angles, which steps and momentum hardly damp.
%!test
%! seed_all (1);
%! turns = exp (1i * linspace (0.05, 1, 100)');
%! for trial = 1:5
%!   ratios(trial) = over_limit (@(x) turns .* x + 1, 0.01, 0 * turns, 2000);
%! endfor
%! assert (median (ratios) < 5);

## A level slope, on which the entries arrive one after the other.  Plain steps
## need up to 4000 calls.
%!test
%! seed_all (2);
%! T = blurred (@(x) x - min (max (x / 2, -1), 1), 0.1);
%! for trial = 1:16
%!   errors(trial) = norm (auto_solve (T, 2000 * (1 + rand (10, 1)), 1500).x);
%! endfor
%! assert (nnz (errors < 0.1) >= 12);

## Kinks between slow directions, under faint noise: an extrapolation must not
## rest on batches from the other side.
%!test
%! seed_all (3);
%! for trial = 1:24
%!   A = rand (60, 40);
%!   b = A * max (randn (40, 1), 0) + 0.1 * randn (60, 1);
%!   [H, g] = deal (1.8 / norm (A) ^ 2 * A' * A, 1.8 / norm (A) ^ 2 * A' * b);
%!   ratios(trial) = over_limit (@(x) max (x - H * x + g, 0), 1e-4 * norm (g),
%!                               zeros (40, 1), 1500);
%! endfor
%! assert (exp (mean (log (ratios))) < 3.8);

## Steep in all directions; and stiff, where a step too long soon overflows.
%!test
%! seed_all (4);
%! q = -linspace (10, 20, 20)';
%! assert (over_limit (@(x) q .* (x - 1) + 1, 0.1, 0 * q, 2000) < 2.2);
%! q = linspace (-20, 0.99, 20)';
%! for trial = 1:12
%!   assert (over_limit (@(x) x + (q - 1) .* sinh (x - 1), 0.01, 0.9 + 0 * q,
%!                       1000) < 10);
%! endfor

## Noise that dies at the solution needs steps from early on.
%!test
%! seed_all (5);
%! for trial = 1:15
%!   A = randn (10, 60);
%!   A ./= vecnorm (A);
%!   project = @(x, a) x - a * (a' * x);
%!   T = @(x) project (x, A(:,ceil (60 * rand ())));
%!   errors(trial) = norm (auto_solve (T, randn (10, 1), 500).x, Inf);
%! endfor
%! assert (median (errors) < 3e-4);

## All entries share one slow direction, which their scatter does not show.
%!test
%! seed_all (6);
%! for trial = 1:20
%!   P = rand (40);
%!   P ./= sum (P, 2);
%!   runs(trial) = auto_solve (blurred (@(x) 0.98 * P * x + 0.02, 0.01),
%!                             zeros (40, 1), 1000);
%! endfor
%! bars = [runs.standardError];
%! assert (mean (isfinite (bars(:))) > 0.4);
%! assert (mean (vec (abs ([runs.x] - 1) > 2 * bars)) < 0.2);

## A kink at the solution biases the average by more than TolFun, when the noise
## alone would allow it.
%!test
%! seed_all (7);
%! T = @(x) max (0.9 * x, 0);
%! for trial = 1:7
%!   run = quiet_solve (blurred (T, 1), ones (100, 1), "TolFun", 0.025);
%!   residuals(trial) = norm (T (run.x) - run.x) / (run.info == 1);
%! endfor
%! assert (median (residuals) < 0.025);

## Scatter at a bend pushes x along a line of fixed points.  Momentum, or steps
## of double length, would carry it on until T overflows.
%!test
%! seed_all (8);
%! for trial = 1:20
%!   kernel = exp (-(rand (50, 1) - rand (1, 50) .^ 2) .^ 2 / 0.004);
%!   T = @(f) -log (kernel * (1 ./ (kernel' * exp (f))));
%!   x1 = zeros (50, 1);
%!   info(trial) = auto_solve (blurred (T, 0.3 * norm (T (x1))), x1, 1500).info;
%! endfor
%! assert (nnz (info != 2) <= 1);

## Successive batches are alike, which the bars allow for.  Each entry has the
## error 4 sigma / sqrt (n K).
%!test
%! seed_all (9);
%! for trial = 1:6
%!   bars(:,trial) = auto_solve (blurred (@(x) 0.75 * x, 1), zeros (50, 1),
%!                               2000).standardError;
%! endfor
%! assert (median (bars(isfinite (bars))) / (4 / sqrt (50 * 2000)), 1.2, 0.25);

%!test
%! seed_all (10);
%! for n = [20, 50]
%!   run = auto_solve (@(x) x + 1 + 0.1 * randn (n, 1), zeros (n, 1), 1000);
%!   assert (isnan (run.standardError));
%!   assert (run.residual, sqrt (n), -0.1);
%!   assert (strfind (run.message, "not settled") > 0);
%! endfor

## Where the noise dies, steps stay long.  Plain iteration gains 11 digits.
%!test
%! seed_all (11);
%! for trial = 1:5
%!   A = randn (50, 200);
%!   A ./= vecnorm (A);
%!   project = @(x, a) x - a * (a' * x);
%!   T = @(x) project (x, A(:,ceil (200 * rand ())));
%!   errors(trial) = norm (auto_solve (T, ones (50, 1), 4000).x) / sqrt (50);
%! endfor
%! assert (median (errors) < 1e-6);
