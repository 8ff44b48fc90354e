## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The builders, against glpk, qp and closed forms.

%!function x = solved (x1, varargin)
%!  [T, solution] = ikm_operator (varargin{:});
%!  x = solution (ikm_solve (T, x1, "TolFun", 1e-12));
%!  assert (! ikm_check (T, x1, "Display", "off", "MaxFunEvals",
%!                       500).expansive);
%!endfunction

%!shared A, b, grad, L, x1, lasso
%! [A, b, x1] = deal (randn (12, 6), randn (12, 1), zeros (6, 1));
%! grad = @(x) A' * (A * x - b);
%! L = norm (A) ^ 2;
%! ## The lasso's dual is strictly convex, which qp needs.
%! lasso = A \ (b - qp (zeros (12, 1), eye (12), -b, [], [], [], [], x1 - 1.5,
%!                      A',
%!                      x1 + 1.5));

%!assert (solved (x1, "gradient", grad, L), A \ b, 1e-9)
%!assert (solved (x1, "Gradient", @(x) grad (x)', L, "step", 2 / L), A \ b,
%!        1e-9)
%!assert (solved (x1, "forward-backward", grad, L, ikm_prox ("l1", 1.5)), lasso,
%!        1e-8)
%!assert (solved (x1, "davis-yin", grad, L, ikm_prox ("box", 0, 0.3),
%!                ikm_prox ("affine", ones (1, 6), 1)),
%!        qp (x1, A' * A, -A' * b, ones (1, 6), 1, x1, x1 + 0.3), 1e-8)

%!test
%! [rhs, cost] = deal (A' * rand (12, 1), rand (12, 1));
%! plane = ikm_prox ("affine", A', rhs);
%! assert (solved (zeros (12, 1), "douglas-rachford", ikm_prox ("box", 0, Inf),
%!                 @(x, step) plane (x - step * cost), "Step", 3),
%!         glpk (cost, A', rhs), 1e-8);

%!test
%! for step = [1, 1.7]
%!   x = solved (5 + x1, "projections", {ikm_prox("simplex"), ...
%!                                       @(x) min(x, 0.2), ...
%!                                       ikm_prox("ball", 0.39,
%!                                                eye (6, 1) / 3)},
%!               "Step", step);
%!   assert (sum (x), 1, 1e-9);
%!   assert (all (x > -1e-9 & x < 0.2 + 1e-9));
%! endfor

%!test
%! fit = @(v, step) (v + step * b) / (1 + step);
%! for step = {[], [0.1, 9] / norm(A)}
%!   [T, solution, start] = ikm_operator ("primal-dual", ikm_prox ("l1", 1.5),
%!                                        fit,
%!                                        sparse (A), x1, "Step", step{1});
%!   assert (solution (ikm_solve (T, start, "TolFun", 1e-12)), lasso, 1e-8);
%! endfor
%! [tau, sigma] = num2cell (step{1}){:};
%! M = [eye(6) / tau, -A'; -A, eye(12) / sigma];
%! for trial = 1:200
%!   [z, d] = deal (randn (18, 1), randn (18, 1));
%!   e = T (z + d) - T (z);
%!   assert (e' * M * e <= d' * M * d);
%! endfor

%!test
%! P = ikm_prox ("ball");
%! for form = {{"gradient", grad, L, "Step", 2.001 / L}, ...
%!             {"forward-backward", grad, L, P, "Step", 2.001 / L}, ...
%!             {"davis-yin", grad, L, P, P, "Step", 2.001 / L}, ...
%!             {"projections", {P}, "Step", 2.001}, ...
%!             {"primal-dual", P, P, A, x1, "Step", 1.001 / norm(A)}}
%!   refuses (@() ikm_operator (form{1}{:}), "invalid-step", "nonexpansive");
%! endfor
%! refuses (@() ikm_operator ("douglas-rachford", P, P, "Step", 0),
%!          "invalid-argument", "Step");

## The difference matrix has a cluster at the top of its spectrum.
%!test
%! D = diff (speye (5000));
%! P = ikm_prox ("ball");
%! refuses (@() ikm_operator ("primal-dual", P, P, D, ones (5000, 1),
%!                            "Step", 0.5005), "invalid-step", "1/norm");

## A prox after the noise is biased, and one before it is not.
%!test
%! sampled = @(x) x + randn (size (x));
%! positive = ikm_prox ("box", 0);
%! after = ikm_operator ("forward-backward", sampled, 1, positive);
%! before = ikm_operator ("davis-yin", sampled, 1, positive, @(x, step) x);
%! assert (mean (after (zeros (1e5, 1))), 1 / sqrt (2 * pi), 0.01);
%! assert (mean (before (zeros (1e5, 1))), 0, 0.01);

%!test
%! v = 2 * randn (6, 1);
%! nearest = @(varargin) qp (x1, eye (6), -v, varargin{:});
%! assert (ikm_prox ("simplex", 2) (v, 7), nearest (ones (1, 6), 2, x1, []),
%!         1e-12);
%! assert (ikm_prox ("affine", A([1:3, 1],:), b([1:3, 1])) (v', 7),
%!         nearest (A(1:3,:), b(1:3))', 1e-12);
%! assert (ikm_prox ("box", -(1:6) / 9, 0.5) (v, 7),
%!         nearest ([], [], -(1:6)' / 9, x1 + 0.5), 1e-12);

%!test
%! D = diff (speye (600))(1:2:end,:);
%! v = randn (600, 1);
%! assert (ikm_prox ("affine", D, zeros (300, 1)) (v),
%!         repelem (mean (reshape (v, 2, [])), 2)', 1e-13);

%!assert (ikm_prox ("l1", [1, 2]) ([3 + 4i; 1], 2.5), [1.5 + 2i; 0], 4 * eps)
%!assert (ikm_prox ("l1", 0.5) (uint8 ([0, 5])), [0, 4.5])
%!assert (ikm_prox ("ball", 5, [1, 1]) ([7; 9]), [4; 5], 8 * eps)
%!assert (ikm_prox ("simplex") ([1e20, 0]), [1, 0])
%!assert (ikm_prox ("box", 0, 1) ([2 + 3i, -1]), [1 + 3i, 0])
%!assert (isnan (ikm_prox ("box", 0, 1) (NaN)))

%!test
%! [U, ~] = qr (randn (4));
%! [V, ~] = qr (randn (3));
%! assert (ikm_prox ("psd") (U * diag ([2, -1, 0, 3]) * U', 1),
%!         U * diag ([2, 0, 0, 3]) * U', 1e-14);
%! assert (ikm_prox ("nuclear", 2) (U(:,1:3) * diag ([3, 0.5, 2]) * V', 0.5),
%!         U(:,1:3) * diag ([2, 0, 1]) * V', 1e-14);

## The norms of the rows are 5, 1 and 0.
%!test
%! X = [3, 4i; 0.6, 0.8; 0, 0];
%! assert (ikm_prox ("group", 4, 2) (X, 0.5), [0.6; 0; 0] .* X, 4 * eps);
%! assert (ikm_prox ("group", [1, 0, 0], 2) (X), [0.8; 1; 1] .* X, 4 * eps);
%! assert (ikm_prox ("group") (X.'), [0.8, 0, 0] .* X.', 4 * eps);
%! assert (ikm_prox ("group", 1e200) ([3e200, 4e200]), [2.4e200, 3.2e200],
%!         -4 * eps);
%! assert (ikm_prox ("group", 0) (single ([0, 2])), single ([0, 2]));
%! assert (isnan (ikm_prox ("group") ([NaN, 1])(1)));
%! refuses (@() ikm_prox ("group", [1, 2], 2) (X), "wrong-size", "norms");
%! refuses (@() ikm_prox ("group", 1, 0), "invalid-argument", "dim");
