## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## ikm_sensitivity.  The expected derivatives are formulas written out.

## The results as one struct, with the identifier of the last warning.
%!function result = derived (varargin)
%!  warning ("on", "quiet", "local");
%!  lastwarn ("", "");
%!  [dx, errors, result] = ikm_sensitivity (varargin{:});
%!  [~, result.warned] = lastwarn ();
%!  [result.dx, result.errors] = deal (dx, errors);
%!endfunction

## Six digits, in the calls of about two solves for each parameter.
%!test
%! for n = [3, 300]
%!   Q = orth (randn (n));
%!   [A, B] = deal (Q * diag (linspace (-0.5, 0.99, n)) * Q', randn (n, 3));
%!   T = @(x, theta) A * (0.9 * x + 0.1 * sin (x)) + B * sin (theta);
%!   theta = [0.3; -1; 2];
%!   solved = quiet_solve (@(x) T (x, theta), zeros (n, 1));
%!   x = iterate (@(x) T (x, theta), solved.x, 1000);
%!   wanted = (eye (n) - A .* (0.9 + 0.1 * cos (x'))) \ (B .* cos (theta'));
%!   for warm = {[], solved}
%!     counted ();
%!     result = derived (@(x, theta) counted (@(x) T (x, theta), x), solved.x,
%!                       theta, "WarmStart", warm{1});
%!     assert (norm (result.dx - wanted, "columns")
%!             < 1e-6 * norm (wanted, "columns"));
%!     assert ({result.errors, result.warned}, {zeros(n, 3), ""});
%!     assert (result.funcCount, counted ());
%!     assert (result.funcCount <= 2 * 3 * solved.funcCount);
%!   endfor
%! endfor

## A WarmStart saves calls.
%!test
%! [A, b] = deal (diag (linspace (0, 0.95, 25)), 1 + rand (25, 1));
%! T = @(x, theta) A * x + theta * b;
%! solved = quiet_solve (@(x) T (x, 1), 0 * b);
%! assert (derived (T, solved.x, 1, "WarmStart", solved).funcCount
%!         < 0.7 * derived (T, solved.x, 1).funcCount);

## Any units, a rough x, a repelling one, and parameters that are tiny or weak.
%!test
%! c = fzero (@(x) cos (x) - x, [0, 1], optimset ("TolX", 0));
%! slope = -c * sin (c) / (1 + sin (c));
%! cases = {@(x, t) cos (t * x),                   0.7391,   1,     slope
%!          @(x, t) x + 1e3 * (cos (t * x) - x),   c,        1,     slope
%!          @(x, t) x + 1e-4 * (cos (t * x) - x),  c,        1,     slope
%!          @(x, t) 1e-20 * cos (1e29 * t * x),    c / 1e20, 1e-9,  slope / 1e11
%!          @(x, t) round (1e12 * cos (t * x)) / 1e12, c,    1,     slope
%!          @(x, t) tanh (2 * x + t),              0,        0,     -1
%!          @(x, t) tanh (2 * x - t),  0.1 + 1e-7, 0.2 - atanh(0.1), ...
%!                                                           0.99 / 0.98
%!          @(x, t) sin (x) / 2 + cos (t),         1e-16,    pi / 2, -2
%!          @(x, t) x / 2 + 1 + t,                 2,        1e-14, 2
%!          @(x, t) x / 2 + 1 + 1e-6 * t ^ 2,      2 + 2e-6, 1,     4e-6
%!          @(x, t) x - x ^ 2 + t,                 1e-3,     1e-6,  500
%!          @(x, t) x / 2 + sin (t),   2 * sin(1e3), 1e3, 2 * cos(1e3)
%!          @(x, t) t * x + 1,                     1e3,      0.999, 1e6
%!          @(x, t) x / 2 + 1,                     2,        5,     0
%!          @(x, t) 1i * t * x + 1, 1 / (1 - 0.5i), 0.5, 1i / (1 - 0.5i) ^ 2};
%! for row = cases'
%!   result = derived (row{1:3});
%!   assert ({result.dx, result.warned}, {row{4}, ""}, 2e-6 * abs (row{4}));
%! endfor
%! result = derived (@(x, t) x / 2 + t ^ 2, 0, 0);
%! assert ({result.dx, result.warned}, {0, ""}, 1e-9);
%! assert (derived (@(x, t) cos (t * x), single (c), 1).dx,
%!         single (slope), 1e-3);

%!test
%! T = @(s, t) struct ("b", s.a * t(2), "a", s.a / 2 + t(1) * [1, 2]);
%! x = struct ("a", [2, 4], "b", [6, 12]);
%! assert (derived (T, x, [1, 3]).dx, [2, 0; 4, 0; 6, 2; 12, 4], 1e-6);
%! result = derived (@(X, t) X / 2 + t, [2, 6; 4, 8], [1, 3; 2, 4]);
%! assert (result.dx, 2 * eye (4), 1e-6);

%!test
%! u = [1e-8; 1e6];
%! T = @(x, t) u .* ([0.5, 0.2; 0.1, 0.3] * sin (x ./ u) + [t; 0.1]);
%! x = iterate (@(x) T (x, 0.2), u, 200);
%! wanted = u .* ((eye (2) - [0.5, 0.2; 0.1, 0.3] .* cos (x ./ u)') \ [1; 0]);
%! assert (derived (T, x, 0.2, "TypicalX", u).dx, wanted, -1e-6);
%! ## Without it, units as far apart as these cost a digit or two.
%! assert (derived (T, x, 0.2).dx, wanted, -1e-4);

## T is never called outside the bounds.
%!test
%! T = @(x, t) x / 2 + t + 0 * realsqrt (x);
%! result = derived (T, 0, 0, "LowerBound", 0);
%! assert ([result.left, result.right], [1, 2], 1e-6);

## A kink in theta or in x, the end of theta's range, and a kink nearby.
%!test
%! cases = {@(x, t) x / 2 + abs (t - 1),        0, 1,   -2,  2
%!          @(x, t) max (x, 1) / 2 + t,         1, 0.5, 1,   2
%!          @(x, t) x / 2 + realsqrt (t) ^ 2,   0, 0,   NaN, 2
%!          @(x, t) x / 2 + t + sqrt (-t) ^ 5,  0, 0,   2,   NaN};
%! for row = cases'
%!   result = derived (row{1:3});
%!   sides = [row{4:5}];
%!   assert ([result.left, result.right], sides, 1e-5);
%!   assert ({result.dx, result.warned},
%!           {mean(sides(! isnan (sides))), "ikm:kink"}, 1e-5);
%! endfor
%! result = derived (@(x, t) x / 2 + t(1) + abs (t(2)), 2, [1, 0]);
%! assert (regexp (result.message, 'theta\(2\)'));
%! result = derived (@(x, t) x / 2 + abs (t - 1), 2e-4, 1 + 1e-4);
%! assert ({result.dx, result.warned}, {2, ""}, 1e-6);

## A Markov chain keeps its mass, and every point of a circle is fixed.
%!test
%! chain = @(p, t) [1 - t, 0.3; t, 0.7] * p;
%! cases = {chain,                    [0.6; 0.4], 0.2, [-1.2; 1.2]
%!          @(x, t) t * x / norm (x), [0.6; 0.8], 1,   [0.6; 0.8]
%!          @(x, t) x + t,            1,          0,   NaN};
%! for row = cases'
%!   result = derived (row{1:3});
%!   assert ({result.dx, result.warned}, {row{4}, "ikm:not-isolated"}, 1e-5);
%! endfor

%!test
%! result = derived (@(x, t) x / 2 + t ^ 2, 7, 1);
%! assert ({result.dx, result.warned}, {4, "ikm:not-fixed-point"}, 1e-6);
%! result = derived (@(x, t) x + 1 + t ^ 2, 7, 1);
%! assert ({result.dx, result.warned}, {NaN, "ikm:not-fixed-point"});
%! d = linspace (0, 0.99, 100)';
%! result = derived (@(x, t) d .* x + t, 1 ./ (1 - d), 1, "MaxFunEvals", 20);
%! assert ({result.warned, result.funcCount <= 20}, {"ikm:unsolved", true});

## Under noise the bars cover: where the samples are smooth, where they jump,
## and where replay cancels all the noise, so that only the error of x is left.
%!test
%! share = fzero (@(x) 1 / (1 + exp (2 * x - 0.5)) - x, 0.5);
%! gain = share * (1 - share);
%! cases = {@(x, t) t * x * (1 + 0.3 * randn ()) + 1,        2,     0.5, 4
%!          @(x, t) mean (rand (200, 1) < 1 / (1 + exp (2 * x - t))), ...
%!                                        share, 0.5, gain / (1 + 2 * gain)
%!          @(x, t) t * x + 1 + 0.3 * randn (),              2,     0.5, 4};
%! for row = cases'
%!   [T, x, theta, wanted] = row{:};
%!   for draw = 1:20
%!     ## As from a short solve.
%!     result = derived (T, x * (1 + 0.03 * randn ()), theta,
%!                       "MaxFunEvals", 600);
%!     [misses(draw), errors(draw)] = deal (result.dx - wanted, result.errors);
%!     assert (result.funcCount <= 600);
%!   endfor
%!   assert (nnz (abs (misses) < 2 * errors) >= 14);
%!   assert (median (errors(! isnan (errors))) < 0.08 * wanted);
%! endfor

## Without replay, this noise would leave no digit.
%!test
%! counted ();
%! T = @(x, t) x / 2 + [t(1); t(1) * t(2)] + 10 * randn (2, 1);
%! result = derived (@(x, t) counted (@(x) T (x, t), x), [2; 6], [1, 3],
%!                   "MaxFunEvals", 800);
%! assert (result.dx, [2, 0; 6, 2], 0.02);
%! assert (result.funcCount, counted ());

## T may curve on a far smaller scale than theta, or fail nearby.
%!test
%! result = derived (@(x, t) x / 2 + sin (t) * (1 + 0.1 * randn ()),
%!                   2 * sin (100), 100, "MaxFunEvals", 600);
%! assert (result.dx, 2 * cos (100), 0.1);
%! result = derived (@(x, t) x / 2 + realsqrt (1 - t) * (1 + 0.1 * randn ()),
%!                   0.2, 0.99, "MaxFunEvals", 600);
%! assert (result.dx, -10, 1);

%!test
%! T = @(x, t) x / 2 + t;
%! refuses (@() ikm_sensitivity (T, 2, 1i), "invalid-argument", "must be real");
%! refuses (@() ikm_sensitivity (T, NaN, 1), "invalid-argument", "x holds NaN");
%! refuses (@() ikm_sensitivity (@(x) x, 2, 1), "invalid-function", "two");
%! refuses (@() ikm_sensitivity (@(x, t) [x; t], 2, 1), "wrong-size", "2x1");
%! refuses (@() ikm_sensitivity (@(x, t) x / 0, 2, 1), "not-finite", "NaN");
%! refuses (@() ikm_sensitivity (T, 2, 1, "Nosiy", 1), "unknown-option",
%!          "Noisy");
%! refuses (@() ikm_sensitivity (T, 2, 1, "WarmStart", 3), "invalid-option",
%!          "WarmStart");
%! refuses (@() ikm_sensitivity (T, 2, 1, "Noisy", true, "MaxFunEvals", 20),
%!          "invalid-option", "at least 100");
%! fail ("ikm_sensitivity (@(x, t) error ('mine'), 2, 1)", "^mine");
