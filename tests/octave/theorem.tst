## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The bound, the rates and the plan.  Each entry of a complex array is a plane
## of its own: rows differ in angle, and columns are trials.  The angles
## of a trial share its noise, since each is judged alone.

%!function worst = worst_rms (K, a, sigma, bias, trials, varargin)
%!  turn = exp (1i * logspace (log10 (0.5 / K), log10 (pi), 40)');
%!  x1 = ones (numel (turn), trials);
%!  spread = sigma * [1, 1i] / sqrt (2);
%!  noise = @() spread * randn (2, trials);
%!  if (sigma == 0)
%!    noise = @() 0;
%!  endif
%!  run = quiet_solve (@(x, k) turn .* x + noise () + bias / sqrt (k), x1, K,
%!                     "Tuning", a, "PassIteration", true, varargin{:});
%!  worst = cellfun (@(x) max (sqrt (meansq (x - turn .* x, 2))),
%!                   {run.x, run.y, run.z});
%!endfunction

%!function s = slope (horizons, residual_at)
%!  s = polyfit (log (horizons), log (arrayfun (residual_at, horizons)), 1)(1);
%!endfunction

%!test
%! for K = [2, 3, 10, 100, 1000]
%!   for a = unique (min ([0.2, 1, 5], K * log (2) / log (K) - 1))
%!     for model = [0, 0; 0.3, 0; 0, 0.3; 0.1, 0.1]'
%!       [sigma, bias] = num2cell (model){:};
%!       assert (all (worst_rms (K, a, sigma, bias, 1 + 39 * (sigma > 0))
%!                    <= ikm_bound (K, a, 1, sigma,
%!                                  bias * sum ((1:K-1) .^ -0.5))));
%!     endfor
%!   endfor
%! endfor

%!assert (worst_rms (1000, 1, 0, 0, 1)(1), 0.00918, -0.03)

%!shared horizons
%! horizons = 10 .^ (2:5);
%!assert (slope (horizons, @(K) worst_rms (K, 1, 0, 0, 1)(1)), -1, 0.05)
%!assert (slope (horizons, @(K) worst_rms (K, [], 0, 0, 1, "Method", "km")(1)),
%!        -0.5, 0.05)

## Where noise dominates, the rate is log K / sqrt (K).
%!assert (slope (horizons, @(K) worst_rms (K, 1, 3, 0, 16)(1) / log (K)), -0.5,
%!        0.1)
%!assert (slope (horizons, @(K) norm (ikm_solve (@(x) randn (200, 1) - x,
%!                                               zeros (200, 1), K))), -0.5,
%!        0.1)

%!test
%! for K = [2, 3, 50, 1024, 1025, 30000]
%!   a = min (0.7, K * log (2) / log (K) - 1);
%!   s = ikm_schedule (K, a);
%!   assert (ikm_bound (K, a, 2, 0.3, 5),
%!           (1 + 2 / s.mu(K)) * (sqrt (2) * s.mu(1) * 2 + 5 * s.r(K-1)
%!                                + 0.3 * norm (s.r(1:K-1))), -1e-11);
%! endfor

%!assert (ikm_bound ([10; 20], [0.5, 1], 1, 0.1)(2,1),
%!        ikm_bound (20, 0.5, 1, 0.1))

%!test
%! for model = [0.02, 0, 0; 0.05, 0.1, 0; 0.1, 0.05, 0.05; 0.1, 0, 0.1]'
%!   [tol, sigma, bias] = num2cell (model){:};
%!   [K, a] = ikm_horizon (tol, 1, sigma, 2 * bias);
%!   assert (all (worst_rms (K, a, sigma, bias, 20) <= tol));
%!   assert (ikm_bound (K, a, 1, sigma, 2 * bias * sqrt (K)) <= tol);
%!   others = ((K - 1) / log2 (K - 1) - 1) * logspace (-5, 0, 2000);
%!   assert (all (ikm_bound (K - 1, others, 1, sigma, 2 * bias * sqrt (K - 1))
%!                > tol));
%! endfor

%!test
%! [K, a] = ikm_horizon (5e-5, 1, 1);
%! assert (K > 5e11 && K < 5e12);
%! assert (ikm_bound (K, a, 1, 1), 5e-5, -1e-9);

## Random maps: the bound holds, and results follow a change of coordinates.
%!test
%! for trial = 1:60
%!   n = randi (12);
%!   [centre, x1, K] = deal (randn (n, 1), 3 * randn (n, 1), randi ([2, 400]));
%!   T = random_nonexpansive (n, centre);
%!   D = norm (x1 - centre);
%!   assert (quiet_solve (T, x1, K).residual <= ikm_bound (K, [], D));
%!   assert (quiet_solve (T, x1, K, "Method", "halpern").residual <= 2 * D / K);
%!   [Q, ~] = qr (randn (n));
%!   [scale, shift] = deal (10 ^ randi ([-100, 100]), randn (n, 1));
%!   there = @(x) scale * (Q * x + shift);
%!   moved = @(y) there (T (Q' * (y / scale - shift)));
%!   for method = {"ikm", "km", "halpern", "fastkm"}
%!     assert (ikm_solve (moved, there (x1), K, "Method", method{1}),
%!             there (ikm_solve (T, x1, K, "Method", method{1})), 1e-9 * scale);
%!   endfor
%!   run = quiet_solve (moved, there (x1));
%!   assert (run.info, 1);
%!   assert (ikm_solve (@(y) 2^300 * T (y / 2^300), 2^300 * x1),
%!           2^300 * ikm_solve (T, x1));
%! endfor

## The nearest correlation matrix, as a matrix-shaped problem.
%!testif ; isfile (data_file ("rocky_mountain_corr.txt"))
%! C = load (data_file ("rocky_mountain_corr.txt"));
%! T = correlation_operator (C);
%! fixed = ikm_solve (T, C);
%! assert (norm (onto_psd (fixed) - C, "fro"), 0.0550510587, 1e-8);
%! [X, residual] = ikm_solve (T, C, 300);
%! assert (size (X), [94, 94]);
%! assert (residual <= ikm_bound (300, [], norm (fixed - C, "fro")));
%! assert (residual < norm (C - T (C), "fro") / 10);
