## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## "auto" under noise measures the slope that its error bars rest on.  The least
## error that K calls allow, the limit, is the norm of A \ sigma over sqrt (K).

%!function runs = trials (count, varargin)
%!  runs = arrayfun (@(~) auto_solve (varargin{:}), 1:count);
%!endfunction

## The shares of all entries that have a bar, and that have one which misses.
%!function [given, missed] = judge (runs, p)
%!  bars = [runs.standardError];
%!  given = mean (isfinite (bars(:)));
%!  missed = mean (vec (abs ([runs.x] - p) > 2 * bars));
%!endfunction

## A symmetric matrix whose eigenvalues fall from 1 to 1 / CONDITION.
%!function A = conditioned (n, condition)
%!  [U, ~] = qr (randn (n));
%!  A = U * diag (logspace (0, -log10 (condition), n)) * U';
%!endfunction

## A start near the answer has no way in that could show the slope.
%!test
%! seed_all (1);
%! T = @(x) 0.9 * x + 0.01 * randn ();
%! [given, missed] = judge (trials (100, T, 0.03, 40), 0);
%! assert (given >= 0.85 && missed <= 0.12);
%! assert (judge (trials (60, T, 0, 20), 0) >= 0.7);
%! runs = arrayfun (@(~) quiet_solve (T, 0.03, "TolX", 0.01), 1:30);
%! assert ([runs.info], ones (1, 30));
%! assert (nnz (abs ([runs.x]) > 0.01) <= 5);

%!test
%! seed_all (2);
%! T = @(x) x / 2 + (1:10)' + 0.1 * randn (10, 1);
%! for K = [200, 350, 500, 2000]
%!   bars = auto_solve (T, zeros (10, 1), K).standardError;
%!   assert (abs (log2 (bars / (0.2 / sqrt (K)))) < 1);
%! endfor

%!test
%! seed_all (3);
%! for trial = 1:8
%!   [A, p] = deal (conditioned (20, 1e4), randn (20, 1));
%!   run = auto_solve (@(x) x - A * (x - p) + 1e-5 * randn (20, 1), 0 * p, 200);
%!   limit = norm (1e-5 * inv (A), "fro") / sqrt (200);
%!   ratios(trial) = norm (run.x - p) / limit;
%!   [given(trial), missed(trial)] = judge (run, p);
%! endfor
%! assert (median (ratios) < 1.8);
%! assert (mean (given) >= 0.75 && mean (missed) <= 0.2);

## A quantile far out in the tail: most answers agree, and T bends.
%!test
%! seed_all (4);
%! runs = trials (40, @(x) x + 0.95 - (-log (rand ()) <= x), 0, 1000);
%! [given, missed] = judge (runs, log (20));
%! assert (given >= 0.7 && missed <= 0.2);

## Yes-or-no answers look like a jump at every point, and must not be bisected.
%!test
%! seed_all (20);
%! runs = trials (60, @(x) x + 0.5 - (-log (rand ()) <= x), 0, 100);
%! assert (median (abs ([runs.x] - log (2))) < 1.4 / sqrt (100));
%! ## A few of them can fit a line perfectly.
%! runs = trials (200, @(x) x + 0.95 - (-log (rand ()) <= x), 0, 30);
%! [~, missed] = judge (runs, log (20));
%! assert (missed <= 0.08);

## With many unknowns, one slow direction hides among fast ones, and the run
## starts too near for its steps to show it.
%!test
%! seed_all (5);
%! for trial = 1:20
%!   P = rand (50);
%!   T = @(x) 0.995 * (P * x) ./ sum (P, 2) + 0.01 * randn (50, 1);
%!   runs(trial) = auto_solve (T, 0.01 * randn () * ones (50, 1), 1000);
%! endfor
%! [given, missed] = judge (runs, 0);
%! assert (given >= 0.75 && missed <= 0.2);
%! limit = 0.01 / 0.005 / sqrt (50 * 1000);
%! bars = [runs.standardError];
%! assert (abs (log2 (median (bars(isfinite (bars))) / limit)) < 1);

## The scatter of the steps biases Q-learning upwards at its kinks, and a
## discount of 0.99 multiplies that by 100.
%!test
%! seed_all (15);
%! p = ikm_problem ("qlearning", "Discount", 0.99, "Size", 15);
%! T = @(x) p.oracle (reshape (x, size (p.x1)))(:);
%! [given, missed] = judge (trials (12, T, p.x1(:), 2000),
%!                          ikm_solve (p.T, p.x1)(:));
%! assert (given >= 0.7 && missed <= 0.2);

## Where T bends, the scatter of the steps biases x.  TolFun is then confirmed
## by a long row of calls at the result.
%!function y = count_repeats (T, x)
%!  persistent last = NaN;
%!  persistent repeats = 0;
%!  if (nargin == 0)
%!    y = repeats;
%!  else
%!    repeats = 1 + repeats * (x(1) == last);
%!    [last, y] = deal (x(1), T (x));
%!  endif
%!endfunction
%!test
%! seed_all (25);
%! T = blurred (@(x) (x + tanh (x) .^ 2) / 2, 1);
%! for trial = 1:5
%!   quiet_solve (@(x) count_repeats (T, x), zeros (50, 1), "TolFun", 0.04);
%!   repeats(trial) = count_repeats ();
%! endfor
%! assert (median (repeats) > 1.5 / 0.04 ^ 2);

## A rare event must not pass for a bend, at which the steps would shrink.
%!test
%! seed_all (16);
%! T = @(x) x / 2 + 1 + 0.01 * randn (4, 1) + (rand () < 0.1) - 0.1;
%! errors = mean ([trials(60, T, zeros (4, 1), 300).x]) - 2;
%! assert (sqrt (meansq (errors)) < 2 * 0.3 / 0.5 / sqrt (300));

## Stochastic EM answers nonsense once the weight of a component leaves (0, 1),
## which is within a few times the noise.
%!function s = expect (s, y)
%!  odds = (1 / s(1) - 1) * exp (((y - s(2) / s(1)) .^ 2
%!                                - (y - s(3) / (1 - s(1))) .^ 2) / 2);
%!  first = 1 ./ (1 + odds);
%!  s = [sum(first); y' * first; y' * (1 - first)] / numel (y);
%!endfunction
%!test
%! seed_all (19);
%! y = randn (1000, 1) + merge (rand (1000, 1) < 0.4, -1, 1.5);
%! p = ikm_solve (@(s) expect (s, y), [0.5; -1; 0.2]);
%! T = @(s) expect (s, y(ceil (1000 * rand (20, 1))));
%! errors = vecnorm ([trials(20, T, [0.5; -1; 0.2], 200).x] - p);
%! assert (nnz (errors > 0.3) <= 3);

## Long vectors are sketched.  The entries are alike, so that sums of them
## without signs would add up.
%!test
%! seed_all (17);
%! q = linspace (0, 0.9, 40000)';
%! x = auto_solve (@(x) q .* x + 1 - q + 0.05 * randn (40000, 1), 0 * q, 60).x;
%! assert (norm (x - 1) < 1.8 * norm (0.05 ./ (1 - q)) / sqrt (60));

## Calls that are made eight at a time get bars too.
%!test
%! seed_all (18);
%! T = @(x) x / 2 + 1 + 0.1 * randn (50, 1);
%! run = ikm_start (zeros (50, 1), 1600, "Method", "auto", "Queries", 8);
%! for rounds = 1:230
%!   if (! run.done)
%!     run = ikm_tell (run, cellfun (T, run.query, "UniformOutput", false));
%!   endif
%! endfor
%! assert (run.done);
%! assert (median (run.output.standardError), 0.2 / 40, -0.6);

## Nothing pulls back along one direction, whatever the prior expects.
%!test
%! seed_all (6);
%! for n = [1, 4]
%!   T = @(x) [x(1); x(2:end) / 2] + 0.01 * randn (n, 1);
%!   for K = [20, 300]
%!     assert (judge (trials (20, T, zeros (n, 1), K), 0) <= 0.2);
%!   endfor
%! endfor

## The first step lands far out on a plateau.
%!test
%! seed_all (7);
%! T = @(t) t - sum (rand (2000, 1) < 1 / (1 + exp (-t))) + 20;
%! assert (nnz (abs ([trials(10, T, 0, 100).x] + log (99)) < 0.1) >= 9);

## The first step passes over the root, from one plateau to the other.
%!test
%! seed_all (21);
%! T = @(x) x - 1000 * (tanh (3 * (x - 2)) + 0.02 * randn ());
%! assert (nnz (abs ([trials(40, T, 0, 30).x] - 2) > 0.02) <= 3);

## Far out on plateaus, probes would show no slope, and widen without end.
%!test
%! seed_all (23);
%! T = blurred (@(x) x - min (max (x / 2, -1), 1), 1);
%! runs = trials (30, T, 5000 * ones (10, 1), 50, "History", true);
%! has_probed = @(run) any (strcmp (run.history.procedure, "probe"));
%! assert (nnz (arrayfun (has_probed, runs)) <= 1);

## Under faint noise too, a first step into nonsense is taken back.  Beyond 0,
## the population would die out, and that is another fixed point.
%!test
%! seed_all (22);
%! T = @(x) x + 30 * (max (x, 0) * exp (2.5 * (1 - x / 500)) - x + randn ());
%! assert (median (abs ([trials(20, T, 150, 30).x] - 500)) < 1);

## The residual is in far smaller units than x.
%!test
%! seed_all (8);
%! T = @(b) b - 1 + 1.25 / (1 + 1.6e-4 * b) - 5e-4 * randn ();
%! assert (median (abs ([trials(20, T, 1000, 10).x] - 1562.5)) < 10);

## A query on the bound has a huge answer, which must not be followed.
%!test
%! seed_all (9);
%! for n = [13, 50]
%!   T = @(x) x + log (rand (n, 1)) / 2 + 1 ./ x .^ 2;
%!   runs = trials (5, T, 8 * ones (n, 1), 300, "LowerBound", 0.01);
%!   assert (median (abs ([runs.x] - sqrt (2))) < 0.5);
%! endfor
%! ## The fear of a bend that such an answer causes must not last.
%! T = @(x) x + log (rand (3, 1)) / 2 + 1 ./ x .^ 2;
%! runs = trials (600, T, [8; 8; 8], 300, "LowerBound", 0.01);
%! assert (nnz (vecnorm ([runs.x] - sqrt (2)) > 2) <= 3);

## Far from the root all answers agree, but T is not exact.
%!test
%! seed_all (10);
%! T = @(x) x + 4 - 8 * (sqrt (rand () ^ -0.05 - 1) < x);
%! runs = trials (8, T, 0, 1000, "LowerBound", 0);
%! assert (median (abs ([runs.x] - sqrt (2 ^ 0.05 - 1))) < 0.02);
%! T = @(l) l + (rand () < 2 / pi * atan (2 * exp (-l))) - 0.234;
%! runs = trials (15, T, -4, 100);
%! assert (median (abs ([runs.x] - log (2 / tan (0.117 * pi)))) < 0.6);
%! assert ([runs.funcCount], 100 * ones (1, 15));
%!test
%! run = auto_solve (@(x) x / 2 + 1 + 0 * rand (), 0, 30, "Noisy", true);
%! assert (run.x, 2, 1e-3);
%! assert (isnan (run.standardError));
%! assert (strfind (run.message, "no two different answers") > 0);

## Release 0.2.0 kept only two means of its 2000 calls.
%!test
%! seed_all (11);
%! folder = fullfile (getenv ("IKM_SOURCE"), "tests", "octave");
%! stored = load (fullfile (folder, "noise_run_of_0.2.0.bin")).output;
%! T = @(x) x / 2 + 1 + 0.1 * randn (3, 1);
%! runs = arrayfun (@(~) quiet_resume (T, stored, 30), 1:5);
%! assert (median (vecnorm ([runs.x] - 2)) < 0.025);

## A run goes on with a T that has changed, and with one that has not.
%!test
%! seed_all (12);
%! for n = [1, 50]
%!   T = @(x, b) x / 2 + b + 0.1 * randn (n, 1);
%!   run = auto_solve (@(x) T (x, 1), zeros (n, 1), 1000);
%!   changed = quiet_resume (@(x) T (x, 1.05), run, 200);
%!   assert (mean (changed.x), 2.1, 0.05);
%!   assert (strfind (changed.message, "T has changed") > 0);
%!   for trial = 1:5
%!     said{trial} = quiet_resume (@(x) T (x, 1), run, 200).message;
%!   endfor
%!   assert (nnz (cellfun ("numel", strfind (said, "changed"))) <= 2);
%! endfor

## WarmStart brings the slope, and with it bars, but not the old level.
%!test
%! seed_all (13);
%! rates = [0.05; 0.3; 1];
%! T = @(x, p) x - rates .* (x - p) + 0.01 * randn (3, 1);
%! for trial = 1:20
%!   [x, ~, ~, output] = ikm_solve (@(x) T (x, 1), zeros (3, 1), 200,
%!                                  "Method", "auto");
%!   warm(trial) = auto_solve (@(x) T (x, 1.3), x, 8, "WarmStart", output);
%!   other = @(x) x - (x - 1.3) / 50 + 0.01 * randn (3, 1);
%!   unrelated(trial) = auto_solve (other, x, 100, "WarmStart", output);
%! endfor
%! [given, missed] = judge (warm, 1.3);
%! assert (given >= 0.8 && missed <= 0.2);
%! assert (median (abs ([warm.x] - 1.3), 2) < 2 * 0.01 ./ rates / sqrt (8));
%! [given, missed] = judge (unrelated, 1.3);
%! assert (given >= 0.7 && missed <= 0.2);

## A huge entry, such as a penalty, neither ends the run while the first answers
## agree, nor changes the units of the other entries.
%!test
%! seed_all (24);
%! T = @(x) [x(1) + 0.5 - (-log (rand ()) <= x(1)); 1e15];
%! runs = trials (20, T, [0; 0], 300);
%! assert ([runs.funcCount], 300 * ones (1, 20));
%! assert (abs ([runs.x](1,:) - log (2)) < 0.5);
%! A = diag (0.8 * ones (19, 1), -1);
%! T = @(x) [A * x(1:20) + 1 + 0.1 * randn(20, 1); 1e15];
%! plain = trials (10, @(x) T (x)(1:20), zeros (20, 1), 20);
%! runs = trials (10, T, [zeros(20, 1); 1e15], 20);
%! error_of = @(x) median (vecnorm (x(1:20,:) - (eye (20) - A) \ ones (20, 1)));
%! assert (error_of ([runs.x]) < 2 * error_of ([plain.x]));

## A disguise changes neither the accuracy nor the bars by much.
%!test
%! seed_all (14);
%! [A, p] = deal ([0.5, 0.2; -0.1, 0.2], [1; 2]);
%! plain = struct ("T", @(x) x - A * asinh (x - p) + 0.01 * randn (2, 1),
%!                 "x1", [0; 0]);
%! limit = norm (0.01 * inv (A), "fro") / sqrt (100);
%! for name = disguised ()
%!   for trial = 1:8
%!     problem = disguised (plain, name{1}, p, limit);
%!     run = auto_solve (problem.T, problem.x1, 100, problem.options{:},
%!                       "Noisy", true);
%!     runs(trial) = struct ("x", problem.undo (run.x),
%!                           "standardError", problem.undo (run.standardError));
%!   endfor
%!   [given, missed] = judge (runs, p);
%!   assert (median (vecnorm ([runs.x] - p)) < 2.5 * limit, name{1});
%!   assert (given >= 0.75 && missed <= 0.4, name{1});
%! endfor
