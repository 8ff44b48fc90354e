## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## ikm_solve with K, against the formulas written out.

%!shared T, x1
%! T = random_nonexpansive (6, randn (6, 1));
%! x1 = randn (6, 1);

%!test
%! for K = [2, 3, 4, 17, 200]
%!   for sigma = [0, 0.3]
%!     a = min (1.7, K * log (2) / log (K) - 1);
%!     oracle = @(x) T (x) + sigma * randn (6, 1);
%!     randn ("state", K);
%!     [x, y, z] = literal_ikm (oracle, x1, K, literal_schedule (K, a));
%!     residual = norm (x - oracle (x));
%!     randn ("state", K);
%!     counted ();
%!     run = quiet_solve (@(x) counted (oracle, x), x1, K, "Tuning", a);
%!     assert ({run.x, run.y, run.z, run.residual}, {x, y, z, residual}, 1e-10);
%!     assert ([counted(), run.funcCount, run.iterations, run.info],
%!             [K, K, K - 1, 2]);
%!   endfor
%! endfor

%!test
%! for lambda = {0.5, 1, 1 ./ (2:30), @(k) 1 / sqrt(k)}
%!   s = struct ("alpha", 0, "beta", 0, "lambda", lambda{1});
%!   if (is_function_handle (s.lambda))
%!     s.lambda = arrayfun (s.lambda, 1:29);
%!   endif
%!   assert (ikm_solve (T, x1, 30, "Method", "km", "Relaxation", lambda{1}),
%!           literal_ikm (T, x1, 30, s), 1e-13);
%! endfor

%!test
%! x = x1;
%! for k = 1:39
%!   x = x1 / (k + 1) + k / (k + 1) * T (x);
%! endfor
%! assert (ikm_solve (T, x1, 40, "Method", "halpern"), x, 1e-13);

## Fast KM: its published recurrence, and the paper's appendix.
%!test
%! [K, damping, s] = deal (60, 4.5, 0.8);
%! for z0 = [x1, randn(6, 1)]
%!   [before, z] = deal (z0, x1);
%!   for k = 1:K-1
%!     share = s * damping / (2 * (k + damping));
%!     [before, z] = deal (z, ((1 - share) * z + share * T (z)
%!                             + (1 - s) * k / (k + damping) * (z - before)
%!                             + s * k / (k + damping) * (T (z) - T (before))));
%!   endfor
%!   options = {"Method", "fastkm", "Damping", damping, "StepSize", s};
%!   given = ! isequal (z0, x1);
%!   run = quiet_solve (T, x1, K, options{:}, "Previous",
%!                      merge (given, z0, []));
%!   assert (run.x, z, 1e-12);
%!   assert (run.funcCount, K + given);
%!   base = ((1 + 2 / damping) * x1 - 2 * (1 - s) / damping * z0
%!           - 2 * s / damping * T (z0));
%!   as_ikm = quiet_solve (T, base, K, "Schedule", ikm_schedule (K, options{:}),
%!                         "Previous", 2 * x1 - (1 - s) * z0 - s * T (z0));
%!   assert ({as_ikm.z, as_ikm.y}, {z, run.y}, 1e-12);
%! endfor

%!test
%! x0 = randn (6, 1);
%! for s = {struct("alpha", 0.2, "beta", 0.2, "lambda", 0.5), ...
%!          struct("alpha", rand (25, 1) / 2, "beta", rand (1, 25), "lambda",
%!                 0.3)}
%!   [x, y, z] = literal_ikm (T, x1, 25, s{1}, x0);
%!   run = quiet_solve (T, x1, 25, "Schedule", s{1}, "Previous", x0);
%!   assert ({run.x, run.y, run.z}, {x, y, z}, 1e-13);
%! endfor

%!assert (ikm_solve (T, x1, 99, "Schedule", ikm_schedule (99)),
%!        ikm_solve (T, x1, 99), 1e-14)
%!assert (ikm_solve (T, x1, 9, "Previous", 2 * x1), ikm_solve (T, x1, 9))

%!test
%! for K = [2, 10, 11]
%!   [~, ~, ~, iterates] = literal_ikm (T, x1, K, literal_schedule (K, 1));
%!   run = quiet_solve (T, x1, K, "Average", true, "KeepIterates", true);
%!   assert (run.x, mean (iterates(:,floor (K / 2) + 1:K), 2), 1e-13);
%!   assert (run.residual, norm (run.x - T (run.x)), 1e-14);
%!   assert (run.history.x, iterates, 1e-13);
%! endfor

## Minibatch Halpern.
%!test
%! oracle = @(x) T (x) + randn (6, 1);
%! randn ("state", 1);
%! x = x1;
%! for k = 1:7
%!   answers = cell2mat (arrayfun (@(i) oracle (x), 1:k^2, "UniformOutput",
%!                                 false));
%!   x = x1 / (k + 1) + k / (k + 1) * mean (answers, 2);
%! endfor
%! randn ("state", 1);
%! run = quiet_solve (oracle, x1, 8, "Method", "halpern", "BatchSize",
%!                    @(k) k ^ 2);
%! assert (run.x, x, 1e-13);
%! assert (run.funcCount, sumsq (1:7) + 1);
%!assert (quiet_solve (T, x1, 8, "BatchSize", 3).funcCount, 22)

%!assert (ikm_solve (@(x, k) x + k, 0, 5, "Method", "km", "Relaxation", 1,
%!                   "PassIteration", true), sum (1:4))

%!test
%! run = quiet_solve (@(x) T (x) + randn (6, 1), x1, 50, "Exact", T,
%!                    "History", [50, 1, 7, 900], "KeepIterates", true);
%! assert ([run.history.iteration, run.history.funcCount],
%!         [1, 1; 7, 7; 50, 50]);
%! assert (run.history.residual(2), norm (run.history.x(:,2)
%!                                        - T (run.history.x(:,2))), 1e-14);
%! assert ([run.residual, run.funcCount], [norm(run.x - T (run.x)), 50], 1e-14);

## Without Exact, the history is the residual at z_k.
%!test
%! [~, ~, z] = literal_ikm (T, x1, 5, literal_schedule (20, 1));
%! assert (quiet_solve (T, x1, 20, "History", true).history.residual(5),
%!         norm (z - T (z)), 1e-13);

%!function stop = watch (x, values, state)
%!  global seen;
%!  seen(end+1,:) = {state, values.iteration, x};
%!  stop = values.iteration == 3;
%!endfunction

%!test
%! global seen;
%! seen = {};
%! run = quiet_solve (T, x1, 20, "OutputFcn", @watch);
%! assert (seen(:,1:2),
%!         {"init", 0; "iter", 1; "iter", 2; "iter", 3; "done", 3});
%! assert (run.x, literal_ikm (T, x1, 4, literal_schedule (20, 1)), 1e-13);
%! assert ({run.info, run.x, run.residual},
%!         {-1, seen{4,3}, norm(run.x - T (run.x))}, 1e-14);
%! clear -global seen;

%!test
%! run = quiet_solve (@cos, 1, 1000, "Method", "km", "TolFun", 1e-6);
%! assert (run.info == 1 && abs (run.x - cos (run.x)) <= 1e-6);
%! assert (run.funcCount < 20);

%!test
%! for method = {"anderson", "auto"}
%!   for K = [2, 3, 10, 300]
%!     counted ();
%!     run = quiet_solve (@(x) counted (T, x), x1, K, "Method", method{1});
%!     assert (counted () == run.funcCount && run.funcCount <= K);
%!     assert (run.residual, norm (run.x - T (run.x)), 1e-14);
%!   endfor
%! endfor

%!test
%! assert (evalc ("[~, ~] = ikm_solve (T, x1, 5);"), "");
%! lines = @(mode) strsplit (strtrim (evalc (
%!   ["ikm_solve (@cos, 1, 5, 'Display', '", mode, "');"])), "\n");
%! assert (numel (lines ("iter")), 7);
%! assert (regexp (lines ("final"), "^ikm_solve: completed"), {1});
%! assert (! isempty (regexp (lines ("progress"){1}, "left.*completed")));

## NaN at call 6: iKM's x_6 does not depend on that answer.
%!test
%! broken = @(x, k) T (x) + merge (k >= 6, NaN, 0);
%! run = quiet_solve (broken, x1, 20, "PassIteration", true);
%! assert (run.info, -2);
%! assert (run.x, literal_ikm (T, x1, 6, literal_schedule (20, 1)), 1e-13);
%! for method = {"km", "halpern", "fastkm"}
%!   run = quiet_solve (broken, x1, 20, "PassIteration", true, "Method",
%!                      method{1});
%!   assert ({run.info, run.x}, {-2, ikm_solve(T, x1, 6, "Method", method{1})});
%! endfor
%!warning id=ikm:not-finite ikm_solve (@(x) NaN, 1, 5);
%!test
%! run = quiet_solve (@(x) 1e30 * x, 1, 100);
%! assert (run.info == -2 && isfinite (run.x));

## The step is kept apart from the iterates, or single precision gives 9e-2.
%!test
%! turn = @(x) exp (1e-3i) * (double (x) - (100 + 50i)) + (100 + 50i);
%! residual = @(x) abs (double (x) - turn (x));
%! in_double = residual (ikm_solve (turn, 101 + 50i, 1e5));
%! assert (in_double, 2.64e-5, 1e-7);
%! [factor, centre] = deal (single (exp (1e-3i)), single (100 + 50i));
%! x = ikm_solve (@(x) factor * (x - centre) + centre, centre + 1, 1e5);
%! assert (class (x), "single");
%! assert (residual (x) <= 2 * in_double);

%!test
%! defaults = optimset ("ikm_solve");
%! assert (ikm_solve (T, x1, 9, defaults), ikm_solve (T, x1, 9));
%! assert (ikm_solve (T, x1, defaults), ikm_solve (T, x1));
%! lastwarn ("");
%! options = optimset ("tuning", 2, "KeepIterates", true);
%! assert ({lastwarn(), options.Tuning}, {"", 2});
