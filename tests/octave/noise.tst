## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## "auto" under noise.  No method gets the residual much below the limit
## sigma / sqrt (K).

## A contraction of n unknowns, and its fixed point.
%!function [T, p] = contraction (n)
%!  [A, b] = deal (0.8 * orth (randn (n)), randn (n, 1));
%!  [T, p] = deal (@(x) A * x + b, (eye (n) - A) \ b);
%!endfunction

## Uniform noise of variance 1 that Octave's generators do not see.
%!function xi = foreign_noise ()
%!  persistent state = 1;
%!  state = mod (16807 * state, 2 ^ 31 - 1);
%!  xi = sqrt (12) * (state / 2 ^ 31 - 0.5);
%!endfunction

%!function y = breaks_at (call, T, x)
%!  persistent calls = 0;
%!  if (++calls >= call)
%!    error ("mine:own", "broken");
%!  endif
%!  y = T (x);
%!endfunction

## Near the limit at any level of noise, with sigma and the estimate right.
%!test
%! seed_all (1);
%! T = contraction (40);
%! octaves = [];
%! for sigma = [1e-9, 1e-4, 0.03, 3]
%!   run = auto_solve (blurred (T, sigma), zeros (40, 1), 4000);
%!   residual = norm (run.x - T (run.x));
%!   assert ([run.info, run.funcCount], [2, 4000]);
%!   assert (residual < 1.8 * sigma / sqrt (4000));
%!   assert (run.sigma, sigma, -0.05);
%!   assert (run.residual, run.residualEstimate);
%!   octaves(end+1) = log2 (run.residual / residual);
%! endfor
%! ## Now and then, a check takes noise for a kink and so raises the estimate.
%! assert (all (octaves > -1) && nnz (octaves > 1) <= 1);
%! assert (abs (median (octaves)) < 0.5);

## Far above the noise, it is as fast as on the exact T.
%!test
%! seed_all (2);
%! T = contraction (20);
%! exact = quiet_solve (T, zeros (20, 1), "TolFun", 1e-6);
%! run = auto_solve (blurred (T, 1e-11), zeros (20, 1), exact.funcCount + 10);
%! assert (norm (run.x - T (run.x)) < 1e-6);

## That holds on a slow map too, and until the noise grows.
%!test
%! seed_all (28);
%! rates = logspace (-3, 0, 100)';
%! T = @(x) x - rates .* x;
%! x = auto_solve (blurred (T, 1e-9), ones (100, 1), 300).x;
%! assert (norm (x - T (x)) < 1e-7);
%! rates = logspace (-2, 0, 30)';
%! noisy = @(x, k) x - rates .* x + merge (k > 20, 1e-2, 1e-7) * randn (30, 1);
%! x = auto_solve (noisy, ones (30, 1), 2000, "PassIteration", true).x;
%! assert (norm (rates .* x) < 3 * 1e-2 * sqrt (30 / 2000));

## The first calls are too large to share a sum with the later ones.
%!test
%! seed_all (29);
%! x = auto_solve (blurred (@(x) x / 2, 1), 1e200 * (1 + rand (20, 1)), 1000,
%!                 "Noisy", true).x;
%! assert (norm (x) < 4 / sqrt (1000));

## Kinks bias the mean of long steps; the rotation and the shift are slow.
%!test
%! for name = {"lasso", "lp", "game", "feasibility", "shift", "qlearning"}
%!   p = ikm_problem (name{1});
%!   seed_all (3);
%!   residual = @(x) norm (x - p.T (x));
%!   assert (residual (auto_solve (p.oracle, p.x1, 3000).x)
%!           < 1.5 * residual (ikm_solve (p.oracle, p.x1, 3000)), name{1});
%! endfor

%!test
%! seed_all (4);
%! turn = exp (3i / 2000);
%! run = auto_solve (blurred (@(x) turn * x, 1e-6), 1, 2000);
%! assert (abs (run.x) < 1e-3);

## Noise that dies at the solution: the digits grow with the calls.
%!test
%! seed_all (5);
%! A = randn (10, 60);
%! A ./= vecnorm (A);
%! p = randn (10, 1);
%! project = @(x, a) x - a * (a' * (x - p));
%! T = @(x) project (x, A(:,ceil (60 * rand ())));
%! miss = @(K) norm (auto_solve (T, zeros (10, 1), K).x - p, Inf);
%! assert (median (arrayfun (miss, 500 * ones (1, 7))) < 1e-3);
%! assert (median (arrayfun (miss, 1000 * ones (1, 3))) < 1e-6);
%! run = quiet_solve (T, zeros (10, 1), "TolFun", 1e-12);
%! assert (run.info == 1 && run.funcCount < 2500);
%! assert (run.x, p, 1e-10);
%! run = auto_solve (T, zeros (10, 1), 1e4);
%! assert (run.funcCount, 1e4);
%! assert (run.x, p, 1e-14);

## Skewed noise with heavy tails must not be trimmed: its mean is 0.
%!test
%! seed_all (6);
%! T = @(x) x / 2 + 1 + rand (30, 1) .^ -0.4 - 5 / 3;
%! assert (mean (auto_solve (T, zeros (30, 1), 5000).x), 2, 0.03);

%!test
%! T = @(x) cos (x) + 0.1 * foreign_noise ();
%! run = auto_solve (T, 1, 3000);
%! assert ([run.x, run.sigma], [0.739085133, 0.1], [0.005, 0.01]);
%! run = quiet_solve (T, 1, "TolFun", 0.005);
%! assert (run.info == 1 && abs (run.x - cos (run.x)) < 0.005);

## Noise that sets in late, once the exact method is well under way.
%!test
%! seed_all (17);
%! T = contraction (30);
%! late = @(x, k) T (x) + 1e-4 * (k > 20) * randn (30, 1);
%! run = auto_solve (late, zeros (30, 1), 3000, "PassIteration", true);
%! assert (norm (run.x - T (run.x)) < 1.8 * 1e-4 * sqrt (30 / 3000));

## Scatter at a bend pushes x along a line of fixed points: no true residual.
%!test
%! seed_all (18);
%! n = 60;
%! kernel = exp (-(linspace (0, 1, n)' - linspace (0, 1, n) .^ 2) .^ 2 / 0.004);
%! T = @(f) -log (kernel * (1 ./ (kernel' * exp (f))));
%! for trial = 1:3
%!   run = quiet_solve (blurred (T, 6), zeros (n, 1), "TolFun", 0.1);
%!   assert (run.info == 1 && norm (run.x - T (run.x)) <= 0.1);
%! endfor

## Maps that are not nonexpansive: one overshoots, and one's samples expand.
%!test
%! seed_all (7);
%! run = auto_solve (blurred (@(x) 21 - 20 * x, 0.1), zeros (5, 1), 3000);
%! assert (run.x, ones (5, 1), 5e-4);
%! A = randn (30, 300);
%! b = A' * ones (30, 1) + randn (300, 1);
%! descend = @(x, i) x - 0.5 * A(:,i) * (A(:,i)' * x - b(i));
%! T = @(x) descend (x, ceil (300 * rand ()));
%! run = auto_solve (T, zeros (30, 1), 5000);
%! assert (norm (run.x - A' \ b) < 0.3);

%!test
%! seed_all (8);
%! T = @(x) x / 2 + 1 + 0.1 * randn (2, 3);
%! run = auto_solve (T, zeros (2, 3, "single"), 3000);
%! assert (run.x, single (2 * ones (2, 3)), 0.02);
%! assert (class (run.standardError), "single");
%! assert (size (run.standardError), [2, 3]);
%! assert (auto_solve (@(x) T (x) + 1i, zeros (2, 3), 3000).x,
%!         (2 + 2i) * ones (2, 3), 0.02);
%! late = @(x, k) T (x) + 1e-6i * (k > 1000);
%! run = auto_solve (late, zeros (2, 3), 3000, "PassIteration", true);
%! assert (iscomplex (run.x) && norm (run.x - 2) < 0.03);
%! for scale = [1e-200, 1e200]
%!   run = auto_solve (@(x) scale * T (x / scale), zeros (2, 3), 3000);
%!   assert (run.x / scale, 2 * ones (2, 3), 0.02);
%!   assert (run.sigma / scale, 0.1 * sqrt (6), -0.1);
%! endfor

## info 1 is right in 95% of runs, and does not cost much more than it must.
%!test
%! seed_all (9);
%! T = contraction (20);
%! for trial = 1:60
%!   run = quiet_solve (blurred (T, 1), zeros (20, 1), "TolFun", 0.04);
%!   assert (run.info, 1);
%!   residuals(trial) = norm (run.x - T (run.x));
%!   calls(trial) = run.funcCount;
%! endfor
%! assert (mean (residuals <= 0.04) >= 0.95);
%! assert (median (calls) <= 4 / 0.04 ^ 2);

## A run that is not converged says so, and how many calls it lacks.
%!test
%! seed_all (10);
%! T = contraction (20);
%! noisy = blurred (T, 1);
%! for trial = 1:3
%!   run = quiet_solve (noisy, zeros (20, 1), "TolFun", 0.01,
%!                      "MaxFunEvals", 2000);
%!   assert ([run.info, run.funcCount], [0, 2000]);
%!   said = str2double (regexp (run.message, 'about (\S+) more', "tokens"){1});
%!   run = quiet_resume (noisy, run, "TolFun", 0.01, "MaxFunEvals", 2e5);
%!   assert (run.info, 1);
%!   residuals(trial) = norm (run.x - T (run.x));
%!   ratios(trial) = said / (run.funcCount - 2000);
%! endfor
%! assert (median (residuals) <= 0.01 && abs (log2 (median (ratios))) < 1);

%!warning id=ikm:budget-exhausted
%! ikm_solve (@(x) randn (), 0, "TolFun", 1e-3, "MaxFunEvals", 100);

%!test
%! seed_all (11);
%! run = quiet_solve (@(x) x + 1 + 0.1 * randn (), 0, "TolFun", 0.01,
%!                    "MaxFunEvals", 3000);
%! assert ([run.info, run.residual], [0, 1], [0, 0.2]);
%! assert (strfind (run.message, "no fixed point") > 0);
%! T = @(x) x / 2 + 0.1 * randn ();
%! assert (quiet_solve (T, 1).info, -3);
%! assert (quiet_solve (T, 1, "MaxFunEvals", 500).x, 0, 0.05);
%! run = quiet_solve (T, 1, "TolFun", 0.01, "Exact", @(x) x / 2 + 0.1);
%! assert (run.info == -3 && strfind (run.message, "biased") > 0);
%! run = auto_solve (@(x, k) T (x) / (k < 500), 1, 1000, "PassIteration", true);
%! assert ([run.info, run.x], [-2, 0], [0, 0.05]);

## Two standard errors cover the truth, and a fixed point that is not unique has
## none.
%!test
%! seed_all (12);
%! [T, p] = contraction (30);
%! for trial = 1:20
%!   run = auto_solve (blurred (T, 0.3), zeros (30, 1), 2000);
%!   covered(:,trial) = abs (run.x - p) <= 2 * run.standardError;
%! endfor
%! assert (mean (covered(:)) >= 0.9 && mean (covered(:)) <= 0.99);
%! rates = logspace (-5, 0, 30)';
%! run = auto_solve (blurred (@(x) x - rates .* x, 1e-3), ones (30, 1), 2000);
%! assert (nnz (abs (run.x) > 2 * run.standardError) <= 6);
%! flat = @(x) [x(1:20); zeros(10, 1)];
%! run = auto_solve (blurred (flat, 1e-3), ones (30, 1), 2000);
%! assert (run.standardError, NaN (30, 1));

%!test
%! seed_all (13);
%! T = @(s) struct ("a", s.a / 2 + randn (9, 1),
%!                  "b", s.b / 2 + 1e-3 * randn (1, 9));
%! x1 = struct ("a", 10 * ones (9, 1), "b", zeros (1, 9));
%! run = auto_solve (T, x1, 4000);
%! assert (abs (log (mean (run.standardError.a) * sqrt (4000) / 2)) < 1);
%! assert (abs (log (mean (run.standardError.b) * sqrt (4000) / 2e-3)) < 1);

## The history shows the estimate falling, far below the noise.
%!test
%! seed_all (14);
%! T = contraction (30);
%! history = auto_solve (blurred (T, 0.1), zeros (30, 1), 3000,
%!                       "KeepIterates", true).history;
%! for row = [300, 1000, 2900]
%!   x = history.x(:,row);
%!   assert (abs (log2 (history.residualEstimate(row) / norm (x - T (x)))) < 1);
%!   assert (history.sigma(row), 0.1, 0.015);
%! endfor

## K calls and then K more, through a file, are as good as 2 K.
%!test
%! seed_all (15);
%! T = contraction (50);
%! [noisy, file] = deal (blurred (T, 0.05), tempname ());
%! for trial = 1:8
%!   x = auto_solve (noisy, zeros (50, 1), 2000).x;
%!   output = auto_solve (noisy, zeros (50, 1), 1000);
%!   save ("-binary", file, "output");
%!   run = quiet_resume (noisy, load (file).output, 1000);
%!   residuals(trial,:) = vecnorm ([x - T(x), run.x - T(run.x)]);
%! endfor
%! delete (file);
%! assert (run.funcCount == 2000 && all (isfinite (run.standardError)));
%! assert (norm (residuals(:,2)) < 1.2 * norm (residuals(:,1)));

## An error in T loses almost nothing.
%!test
%! seed_all (16);
%! T = contraction (50);
%! noisy = blurred (T, 0.05);
%! broken = @(x) breaks_at (1800, noisy, x);
%! fail ('ikm_solve (broken, zeros (50, 1), 2000, "Method", "auto")', "broken");
%! [x, output] = ikm_last ();
%! assert (norm (x - T (x)) < 1.8 * 0.05 / sqrt (1800));
%! run = quiet_resume (noisy, output);
%! assert (run.funcCount, 2000);
%! assert (norm (run.x - T (run.x)) < 1.8 * 0.05 / sqrt (2000));

## Far from the start, steps that were safe begin to feed the noise of one row.
%!test
%! seed_all (19);
%! A = randn (20, 200);
%! b = A' * randn (20, 1) + 0.5 * randn (200, 1);
%! descend = @(x, i) x - 0.7 * A(:,i) * (A(:,i)' * x - b(i));
%! T = @(x) descend (x, ceil (200 * rand ()));
%! for trial = 1:30
%!   errors(trial) = norm (auto_solve (T, 30 * randn (20, 1), 1000).x - A' \ b);
%! endfor
%! assert (median (errors) < 0.3 && nnz (errors > 0.5) <= 3);

## A rare event in one direction is most of the noise, and shifts the answer.
%!test
%! seed_all (20);
%! T = contraction (16);
%! noisy = @(x) T (x) + 0.01 * randn (16, 1) + (rand () < 0.02) - 0.02;
%! for trial = 1:40
%!   run = quiet_solve (noisy, zeros (16, 1), "TolFun", 0.015);
%!   right(trial) = run.info == 1 && norm (run.x - T (run.x)) <= 0.015;
%! endfor
%! assert (mean (right) >= 0.9);

## A level residual shows no slope to jump by; plain steps need 5000 calls.
%!test
%! seed_all (21);
%! T = @(x) x - min (max (x / 2, -1), 1);
%! for trial = 1:5
%!   x(:,trial) = auto_solve (blurred (T, 1), 5000 * ones (10, 1), 2000).x;
%! endfor
%! assert (median (vecnorm (x)) < 0.3);

## No bar for what nothing holds in place, also when the noise is loud.
%!test
%! seed_all (22);
%! Q = orth (randn (30));
%! bars = @(T) auto_solve (blurred (T, 0.8), ones (30, 1), 2000).standardError;
%! for trial = 1:10
%!   T = @(x) [x(1); x(2:end) / 2];
%!   one(:,trial) = bars (T);
%!   T = @(x) (x + Q(:,1:8) * (Q(:,1:8)' * x)) / 2;
%!   all8(:,trial) = bars (T);
%! endfor
%! assert (nnz (isnan (one(1,:))) >= 8);
%! assert (mean (isnan (all8(:))) >= 0.9);

## An entry without noise of its own still has an error, and a bar for it.
%!test
%! seed_all (23);
%! T = @(x) [x(1:10) / 2 + 1 + 0.1 * randn(10, 1); x(1:10)];
%! errors = auto_solve (T, zeros (20, 1), 3000).standardError(11:20);
%! errors = errors(! isnan (errors));
%! assert (numel (errors) >= 7);
%! assert (abs (log2 (median (errors) * sqrt (3000) / 0.2)) < 1);

## On an affine map nearly every call counts: the mean noise is the limit.
%!test
%! seed_all (24);
%! T = contraction (200);
%! for trial = 1:10
%!   x = auto_solve (blurred (T, 0.01), zeros (200, 1), 3000).x;
%!   residuals(trial) = norm (x - T (x));
%! endfor
%! assert (sqrt (meansq (residuals)) < 1.13 * 0.01 / sqrt (3000));

## Many slow directions under faint noise.  Plain steps without any noise would
## leave over six times as much.
%!test
%! seed_all (25);
%! rates = logspace (-4, 0, 100)';
%! T = @(x) x - rates .* x;
%! for trial = 1:9
%!   x(:,trial) = auto_solve (blurred (T, 1e-3), ones (100, 1), 2000).x;
%! endfor
%! assert (median (vecnorm (x - T (x)))
%!         < norm (rates .* (1 - rates) .^ 2000) / 6);

## Momentum gained on a long slope overshoots, to where T raises an error.
%!test
%! seed_all (26);
%! T = @(x) x - min (realsqrt (x) / 4, 1) + 0.3;
%! for trial = 1:8
%!   x = auto_solve (blurred (T, 0.5), 800 * ones (25, 1), 2000).x;
%!   assert (x, 1.2 ^ 2 * ones (25, 1), 0.3);
%! endfor

## The way leads past a dip in the residual, which must not draw the run back.
## Noise this loud carries one run in 30 on to where the two components agree.
%!test
%! p = ikm_problem ("em");
%! wanted = quiet_solve (p.T, p.x1, 2000, "Method", "picard").x;
%! seed_all (27);
%! for trial = 1:40
%!   x = auto_solve (blurred (p.T, 0.1), p.x1, 500).x;
%!   errors(trial) = norm (x - wanted);
%! endfor
%! assert (nnz (errors < 0.3) >= 36);
