## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## "auto" on simulators: few noisy calls of maps that are steep, curved, badly
## scaled or not defined everywhere.  The least error that K calls allow, the
## limit, is the norm of (I - J) \ sigma over sqrt (K).

## The results of so many runs, as a struct array.
%!function runs = trials (count, varargin)
%!  runs = arrayfun (@(~) auto_solve (varargin{:}), 1:count);
%!endfunction

%!function e = rms_error (runs, p)
%!  e = sqrt (meansq (vecnorm ([runs.x] - p, 2, 1)));
%!endfunction

%!function share = covered (runs, p)
%!  share = mean (vec (abs ([runs.x] - p) <= 2 * [runs.standardError]));
%!endfunction

%!function y = checked_share (T, x)
%!  if (any (x < 0 | x > 1))
%!    error ("mine:share", "a share lies in [0, 1]");
%!  endif
%!  y = T (x);
%!endfunction

## NaN at the calls of these numbers, and otherwise 0.  Without any, it starts
## to count again.
%!function y = fails_at (numbers = [])
%!  persistent call = 0;
%!  call = (call + 1) * ! isempty (numbers);
%!  y = merge (any (call == numbers), NaN, 0);
%!endfunction

## An autoregression of variance 1 and coefficient 0.9, and a new one for true.
%!function e = chain (restart = false)
%!  persistent last = 0;
%!  e = last = merge (restart, randn (), 0.9 * last + sqrt (0.19) * randn ());
%!endfunction

## Steep and curved: plain iteration cycles, and a cycle's mean is no answer.
%!test
%! seed_all (1);
%! T = @(x) 1 / (1 + exp (20 * (x - 0.3)));
%! p = fzero (@(x) T (x) - x, [0, 1]);
%! limit = 0.01 / (1 + 20 * p * (1 - p));
%! assert (rms_error (trials (30, blurred (T, 0.01), 1, 12), p)
%!         < 2.2 * limit / sqrt (12));
%! runs = trials (30, blurred (T, 0.01), 1, 50);
%! assert (rms_error (runs, p) < 1.7 * limit / sqrt (50));
%! assert (arrayfun (@(run) abs (run.x - T (run.x)) < 4 * run.residual, runs));

## Ten calls: better than ten plain steps.
%!test
%! seed_all (2);
%! q = linspace (0, 0.5, 20)';
%! T = @(x) q .* x + 1 - q + 0.03 * randn (20, 1);
%! limit = norm (0.03 ./ (1 - q)) / sqrt (10);
%! assert (rms_error (trials (20, T, 0 * q, 10), 1) < 1.4 * limit);
%! runs = trials (20, T, 0 * q, 10, "Noisy", true);
%! assert (rms_error (runs, 1) < 1.4 * limit);

## Many unknowns, of which the slow ones hide in the noise of the others.
%!test
%! seed_all (3);
%! q = linspace (-0.5, 0.9, 100)';
%! runs = trials (4, @(x) q .* x + 1 - q + 0.05 * randn (100, 1), 0 * q, 50);
%! assert (rms_error (runs, 1) < 2 * norm (0.05 ./ (1 - q)) / sqrt (50));

## Mixed units are found unasked, and a hint does no harm.
%!test
%! seed_all (4);
%! [S, q] = deal ([1e-3; 1e6], [-3; 0.5]);
%! T = @(x) q .* x + (1 - q + 0.01 * randn (2, 1)) .* S;
%! for hint = {{}, {"TypicalX", S}}
%!   runs = trials (30, T, S / 2, 200, hint{1}{:});
%!   assert (sqrt (meansq ([runs.x] ./ S - 1, 2))
%!           < 2.2 * 0.01 ./ (1 - q) / sqrt (200));
%! endfor
%! T = @(x) q .* x + (1 - q + 1e-4 * randn (2, 1)) .* S;
%! assert ([trials(12, T, S / 2, 15).x] ./ S, ones (2, 12), 2e-3);

## Values that tail off are in the same units, however small they get.
%!test
%! seed_all (18);
%! payoff = max (1 - exp (linspace (-1, 1, 60)'), 0);
%! [up, down] = deal (min ((4:63)', 60), max ((-1:58)', 1));
%! wait = @(v, q) 0.95 * (q .* v(up) + (1 - q) .* v(down));
%! T = @(x) wait (max (x, payoff), mean (rand (60, 50) < 0.4, 2));
%! p = zeros (60, 1);
%! for k = 1:1000
%!   p = wait (max (p, payoff), 0.4);
%! endfor
%! assert (rms_error (trials (6, T, 0 * p, 50), p) < 0.05);
%! assert (rms_error (trials (4, T, 0 * p, 200), p) < 0.03);

## The slow entries have little noise, so the limit asks much of them.
%!test
%! seed_all (5);
%! [q, sigma] = deal (linspace (0.9, -0.5, 10)', logspace (-3, -0.7, 10)');
%! runs = trials (20, @(x) q .* x + 1 - q + sigma .* randn (10, 1), 0 * q, 50);
%! assert (rms_error (runs, 1) < 3.5 * norm (sigma ./ (1 - q)) / sqrt (50));

## Beyond the domain T turns complex, or raises an error.
%!test
%! seed_all (6);
%! T = @(v) (0.9 * sqrt (v) + 0.01 + 0.05 * randn ()) ^ 2;
%! runs = trials (20, T, 1, 200);
%! p = max (roots ([0.19, -0.018, -0.0026])) ^ 2;
%! assert (isreal ([runs.x]) && all ([runs.info] == 2));
%! assert (median ([runs.x]), p, 0.01);
%! T = @(x) checked_share (@(x) mean (rand (50, 1) < 0.002 + 0.8 * x), x);
%! runs = trials (40, T, 1, 200);
%! assert (all ([runs.x] >= 0 & [runs.info] == 2));
%! assert (mean ([runs.x]), 0.01, 0.004);

## Of many small shares, a long step would nearly always make one negative.
%!test
%! seed_all (7);
%! p = logspace (-3, -1, 8)';
%! draw = @(x) mean (rand (8, 200) < p + 0.7 * (x - p), 2);
%! runs = trials (10, @(x) checked_share (draw, x), ones (8, 1) / 2, 40);
%! assert (all (vec ([runs.x]) >= 0));
%! assert (rms_error (runs, p) < 2 * norm (sqrt (p / 200) / 0.3) / sqrt (40));

## A job that fails costs its call, whichever it is.  Many in a row end the run.
%!test
%! seed_all (8);
%! T = blurred (@(x) x / 2 + 1, 0.1);
%! for failing = {1, 2, 3, 20, [7:10, 30:33]}
%!   fails_at ();
%!   run = auto_solve (@(x) T (x) + fails_at (failing{1}), 0, 60);
%!   assert ([run.info, run.x], [2, 2], [0, 0.12]);
%! endfor
%! fails_at ();
%! run = auto_solve (@(x) T (x) + fails_at (40:100), 0, 100);
%! assert ([run.info, run.funcCount, run.x], [-2, 45, 2], [0, 0, 0.15]);

## Successive calls share their noise, as when T runs a Markov chain.
%!test
%! seed_all (9);
%! T = @(x) x / 2 + 1 + 0.1 * chain ();
%! for trial = 1:40
%!   chain (true);
%!   runs(trial) = quiet_solve (T, 0, "TolFun", 0.04);
%! endfor
%! assert ([runs.info], ones (1, 40));
%! assert (mean (abs ([runs.x] - 2) / 2 <= 0.04) >= 0.85);
%! assert (covered (runs, 2) >= 0.85);
%! ## A run with a tolerance tends to stop when sigma happens to look small.
%! assert (median ([trials(5, T, 0, 3000).sigma]), 0.1, 0.015);

## Rare noise: most calls agree, on a point that is not the answer.
%!test
%! seed_all (10);
%! runs = trials (8, @(v) 1 + 0.99 * v * (rand () < 0.9966), 0, 1e4);
%! p = 1 / (1 - 0.99 * 0.9966);
%! assert ([runs.funcCount], 1e4 * ones (1, 8));
%! assert (rms_error (runs, p) < 2.5 * p ^ 2 * sqrt (0.0034 / 1e4));

## A slow direction gets a bar that covers, or none and a reason.
%!test
%! seed_all (11);
%! T = @(x) x - [1; 1e-4] .* (x - 1) + [1e-2; 1e-4] .* randn (2, 1);
%! for K = [30, 1000]
%!   runs = trials (20, T, [0; 0], K);
%!   missed = abs ([runs.x] - 1) > 2 * [runs.standardError];
%!   assert (nnz (missed(2,:)) <= 4);
%! endfor
%! assert (median (abs ([runs.x](2,:) - 1)) < 0.06);
%!test
%! seed_all (12);
%! for run = [trials(3, @(x) x + 1 + 0.1 * randn (), 0, 40), ...
%!            trials(3, @(x) x / 2 + 0.1 * randn (), 1, 3)]
%!   assert (isnan ([run.standardError, run.covariance]));
%!   assert (strfind (run.message, "standardError is NaN, since") > 0);
%! endfor

## sigma is that of one call, as for the other methods.
%!test
%! seed_all (13);
%! run = auto_solve (@(x) x / 2 + randn (4, 1), zeros (4, 1), 200,
%!                   "BatchSize", 16);
%! assert (run.sigma, 2, -0.15);
%! assert (run.residual, 2 / sqrt (16 * 200), -0.4);

## Of three fixed points, the nearest repels.
%!test
%! seed_all (14);
%! p = fzero (@(m) tanh (1.5 * m) - m, [0.5, 1]);
%! runs = trials (20, blurred (@(m) tanh (1.5 * m), 0.01), 0.1, 30);
%! assert ([runs.x], p * ones (1, 20), 0.02);

## The covariance is the sandwich A \ Sigma / A' / K, and gives a bar on a sum.
%!test
%! seed_all (15);
%! [A, R] = deal ([0.5, 0.3, 0; -0.2, 0.8, 0.1; 0, 0.4, 1.5],
%!                0.02 * [1, 0, 0; 0.9, 0.4, 0; -1, 0, 2]);
%! T = @(x) x - A * (x - 1) + R * randn (3, 1);
%! runs = trials (60, T, zeros (3, 1), 100);
%! expected = (A \ R) * (A \ R)' / 100;
%! typical = median (cat (3, runs.covariance), 3);
%! assert (typical / norm (typical), expected / norm (expected), 0.15);
%! assert (abs (log2 (norm (typical) / norm (expected))) < 1.2);
%! assert (sqrt (diag (runs(1).covariance)), runs(1).standardError, -1e-12);
%! assert (runs(1).covariance, runs(1).covariance');
%! bars = arrayfun (@(run) 2 * sqrt (sum (run.covariance(:))), runs);
%! assert (mean (abs (sum ([runs.x]) - 3) <= bars) >= 0.88);
%! assert (covered (runs, 1) >= 0.9);

## TolX is met 19 times in 20, for a fair multiple of the calls that it needs.
%!test
%! seed_all (16);
%! for n = [1, 30]
%!   q = linspace (0.8, 0, n + 1)(1:n)';
%!   T = blurred (@(x) q .* x + 1 - q, 0.1);
%!   runs = arrayfun (@(~) quiet_solve (T, 0 * q, "TolX", 0.03), 1:20);
%!   assert ([runs.info], ones (1, 20));
%!   assert (nnz (vecnorm ([runs.x] - 1, 2, 1) > 0.03) <= 3);
%!   needed = 4 * meansq (0.1 ./ (1 - q)) / 0.03 ^ 2;
%!   assert (median ([runs.funcCount]) < 3 * needed);
%! endfor
%! run = quiet_solve (T, 0 * q, "TolX", 0.003, "MaxFunEvals", 400);
%! assert (run.info == 0 && strfind (run.message, "TolX 0.003 would take") > 0);

## A bias that falls with the sample size is driven out: the mean of all samples
## has the bias 30 * 25 / 1e4.
%!test
%! seed_all (17);
%! T = @(x, n) x / 2 + 1 + (30 + sqrt (n) * randn ()) / n;
%! runs = trials (40, T, 0, 25, "Samples", 1e4);
%! assert ([runs.samples], 1e4 * ones (1, 40));
%! assert (rms_error (runs, 2) < 0.5 * 2 * 30 * 25 / 1e4);
