## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The option "Separable": each entry or each column is a problem of its own.

%!function run = entries (varargin)
%!  run = quiet_solve (varargin{:}, "Separable", "entries");
%!endfunction

%!function run = by_column (varargin)
%!  run = quiet_solve (varargin{:}, "Separable", "columns");
%!endfunction

## Kepler's equations, made from their answers.
%!function [T, M, E] = kepler (n, shift = 0)
%!  rand ("state", 1);
%!  [E, e] = deal (6 * rand (1, n) + 0.1 + shift, 0.9 * rand (1, n));
%!  M = E - e .* sin (E);
%!  T = @(E) M + e .* sin (E);
%!endfunction

## Columns of four unknowns, made from their answers.  T (x, k) maps those in k.
%!function [T, answer] = networks (n, shift = 0)
%!  randn ("state", 2);
%!  [W, ~] = qr (randn (4));
%!  answer = randn (4, n) + shift;
%!  gain = linspace (0.3, 0.95, n);
%!  map = @(x, k) gain(:,k) .* tanh (sum (W .* permute (x, [3, 1, 2]), 2))(:,:);
%!  offset = answer - map (answer, ":");
%!  T = @(x, k) map (x, k) + offset(:,k);
%!endfunction

%!function run = told (T, varargin)
%!  run = ikm_start (varargin{:}, "Display", "off");
%!  while (! run.done)
%!    run = ikm_tell (run, T (run.query));
%!  endwhile
%!endfunction

%!function y = failing_at (call, T, x)
%!  persistent calls = 0;
%!  calls = (calls + 1) * (nargin > 0);
%!  if (nargin > 0 && calls >= call)
%!    error ("test:power", "the power has failed");
%!  elseif (nargin > 0)
%!    y = T (x);
%!  endif
%!endfunction

## Noise that does not come from Octave's generators.
%!function y = hidden_noise (x)
%!  state = randn ("state");
%!  persistent calls = 0;
%!  randn ("state", ++calls);
%!  y = randn (size (x));
%!  randn ("state", state);
%!endfunction

## Entries

%!test # Kepler's equations need a few calls, however many they are.
%! [T, M, E] = kepler (20011);
%! counted ();
%! run = entries (@(x) counted (T, x), M);
%! assert (run.x, E, -1e-9);
%! assert ([run.info, run.funcCount], [1, counted()]);
%! assert (run.funcCount <= 11);
%! assert (run.blocks.info, ones (size (M)));
%! assert (run.blocks.residual, abs (T (run.x) - run.x));
%! assert (run.residual, norm (T (run.x) - run.x), -1e-12);
%! assert (isempty (run.standardError));
%! says (run, "converged in all 20011 problems");

%!test # Tolerances hold for each problem.
%! [T, M] = kepler (5000);
%! run = entries (T, M, "TolFun", 1e-4);
%! assert (run.info == 1 && run.residual > 1e-4);
%! assert (max (abs (T (run.x) - run.x)) <= 1e-4);
%! run = entries (@(x) x - 1e-4 * sinh (x - (1:3)), [0, 0, 0], ...
%!                "TolFun", 1, "TolX", 1e-5);
%! assert (run.x, 1:3, 1e-5);
%! run = entries (@(x) x - (x .^ 2 - 2), 1, "TolFun", 1e-20);
%! assert ([run.info, run.x], [-3, sqrt(2)], 1e-14);
%! says (run, "rounding level");

%!test # An entry's result does not depend on its neighbours.
%! [T, M] = kepler (70);
%! whole = entries (T, M).x;
%! for k = [1, 32, 33, 70]
%!   assert (entries (@(x) T (x + 0 * M)(k), M(k)).x, whole(k));
%! endfor

%!test # The units of x and of the residual do not matter.
%! unit = 10 .^ [-200, -9, 0, 9, 200];
%! c = [1e-4; 0.03; 1; 30; 1e3];
%! run = entries (@(x) x + c .* (unit .* cos (x ./ unit) - x), zeros (5));
%! assert (run.info, 1);
%! assert (run.x, repmat (0.739085133215161 * unit, 5, 1), -1e-9);

%!test # A start that is right needs few calls, also if T is rounded.
%! [T, ~, E] = kepler (500);
%! assert (entries (T, E).funcCount <= 4);
%! rounded = @(x) double (single (T (x)));
%! run = entries (rounded, entries (rounded, E + 0.1).x);
%! assert (run.info, 1);
%! assert (run.x, E, -1e-5);
%! assert (run.funcCount <= 8);

%!test # The answer is the one that damped iteration reaches.
%! stiffness = logspace (1, 4, 20);
%! run = entries (@(a) 1 ./ (1.05 + stiffness .* (a - 1)) .^ 2, ones (1, 20));
%! ## The largest root of a (1.05 + s (a - 1))^2 = 1.
%! cubic = @(s) [conv([s, 1.05 - s], [s, 1.05 - s]), -1];
%! assert (run.x, arrayfun (@(s) max (roots (cubic (s))), stiffness), 1e-7);
%! run = entries (@(m) tanh (2 * m), [1e-30, -1e-8, 0.1, -5]);
%! assert (run.x, 0.957504024077269 * [1, -1, 1, -1], 1e-9);
%! start = 0.05:0.1:6.25;
%! for c = [1e-3, 1, 1e3]
%!   assert (entries (@(x) x + c * sin (x), start).x, pi + 0 * start, 1e-8);
%! endfor

%!test # A step over two roots that raises the residual is taken back.
%! f = @(x) 0.01 + (x - 1) .^ 2 .* (x > 1) - 0.3 * max (0.4 - abs (x - 1), 0);
%! run = entries (@(x) x + f (x) - 1e-3 * x, -(0.5:0.25:3));
%! assert (mean (abs (run.x - 0.19 / 0.301) < 1e-8) > 0.8);

%!test # Of an interval of fixed points, iteration reaches the near end.
%! run = entries (@(v) max (v, 0.3 + 0.6 * v - 0.2 * v .^ 2), [0, -1, 0.5]);
%! assert (run.x, (sqrt (2.5) - 1) * [1, 1, 1], 1e-6);
%! assert (entries (@(v) min (v + 1, max (v, 10)), 0).x, 10, 1e-5);

%!test # Once a root is bracketed, no query leaves the bracket.
%! root = 0.1:0.1:3;
%! T = @(x) x - 5 * cbrt (x - root) .* (1.2 + sin (40 * x));
%! run = entries (T, zeros (size (root)), "KeepIterates", true, "Noisy", false);
%! assert (run.x, root, 1e-12);
%! [low, high] = deal (-Inf (size (root)), Inf (size (root)));
%! for k = 1:numel (run.history.residual)
%!   x = reshape (run.history.x(:,k), size (root));
%!   assert (all ((low <= x & x <= high) | isinf (high)));
%!   low(x < root) = x(x < root);
%!   high(x > root) = x(x > root);
%! endfor

%!test # A pole, a jump and a drift are no roots, and spoil only themselves.
%! T = @(x) [1 - 1/x(1), 1 - 0.26/x(2), x(3) + 1/(1 - x(3)), x(4) < 0.3, ...
%!           x(5) + 1, x(6) + exp(-x(6)), x(7) + 2 + sin(x(7)), exp(x(8)), ...
%!           1 - 0.2/x(9), cos(x(10))];
%! run = entries (T, [1, 1, 0, 1e7, 0, 0, 0, 0, 0.1, 0]);
%! assert (run.blocks.info, [-3 * ones(1, 8), 1, 1]);
%! assert (run.x([4, 9, 10]), [0.3, 0.5 + sqrt(0.05), 0.739085133215161], 1e-9);
%! assert (run.info == -3 && run.funcCount < 300);
%! says (run, "8 of 10 problems did not converge.*in 7 .*no fixed point");

%!test # Roots that repel, that only touch, that are 0, or that lie far away.
%! T = @(x) [2*x(1) + 1, x(2) - (x(2) - 1)^2, x(3)/2, x(4)^1.5, ...
%!           x(5) + x(5) * (1 - x(5)/1e20), x(6) - 1e12 * (x(6)^3 - 2)];
%! run = entries (T, [0, 1.5, 1, 0.9, 1, 1]);
%! assert (run.info, 1);
%! assert (run.x, [-1, 1, 0, 0, 1e20, cbrt(2)], ...
%!         [0, 1e-6, 0, 0, 1e11, 0] + 1e-9);
%! says (run, "in 1 \\(number 1\\), plain iteration would move away");

%!test # An entry that stays infinite is settled, and a NaN fails alone.
%! run = entries (@(v) [-Inf, 1 + v(2)/2, NaN, 1e15], [0, 0, 7, 0]);
%! assert (run.x, [-Inf, 2, 7, 1e15], -1e-9);
%! assert (run.blocks.info, [1, 1, -2, 1]);
%! assert (run.info, -2);
%! says (run, "1 of 4 problems.*in 1 \\(number 3\\), T returned NaN");

%!test # An infinite entry may be in the start, in a column, or in a stored run.
%! T = @(v) [-Inf, 1 + v(1,2) / 2; cos(v(2,:))];
%! answer = [-Inf, 2; 0.739085133215161 * [1, 1]];
%! for solve = {@entries, @by_column}
%!   for start = [0, -Inf]
%!     run = solve{1} (T, [start, 0; 0, 0]);
%!     assert ({run.info, run.x}, {1, answer}, 1e-6);
%!     assert (run.residual < 1e-6);
%!   endfor
%!   run = quiet_resume (T, solve{1} (T, zeros (2), "MaxFunEvals", 4), ...
%!                       "TolFun", 1e-9);
%!   assert ({run.info, run.x}, {1, answer}, 1e-6);
%! endfor

%!test # T may raise an error at the guess of one column.
%! answer = linspace (1, 3, 20) .* [1; 2];
%! T = @(x) x + answer .* (1 - (x ./ answer) .^ 4) / 20 ...
%!          + 0 * reallog (1.02 * answer - x);
%! run = by_column (T, answer .* reshape (mod (1:40, 7) + 1, 2, 20) / 8);
%! assert (run.info, 1);
%! assert (run.x, answer, -1e-6);

%!test # A complex answer spoils only its own problem.
%! run = entries (@(x) sqrt (x + [2, 6, -9]), [0, 0, 0]);
%! assert (run.x, [2, 3, 0], 1e-9);
%! assert (run.blocks.info, [1, 1, -2]);

%!test # A T that is complex by nature is solved in complex numbers.
%! c = [0.1i, -0.2 + 0.3i];
%! run = entries (@(z) z .^ 2 + c, [0, 0]);
%! assert (run.x, 0.5 - sqrt (0.25 - c), 1e-6);
%! assert (run.blocks.info, [1, 1]);

%!test # T may raise an error at a guess.
%! T = @(x) x - [1, 0.01, 0.3] .* reallog (x ./ [0.01, 0.02, 5]);
%! assert (entries (T, [1, 3, 1]).x, [0.01, 0.02, 5], -1e-8);
%! failing_at ();
%! fail ("entries (@(x) failing_at (3, @cos, x), [0, 1])", "power has failed");

%!test # Single precision, matrices and structs keep their form.
%! [T, M, E] = kepler (12);
%! run = entries (@(x) reshape (T (x(:)'), 2, 3, 2), ...
%!                single (reshape (M, 2, 3, 2)));
%! assert (run.x, single (reshape (E, 2, 3, 2)), 1e-5);
%! assert (run.blocks.info, ones (2, 3, 2));
%! run = entries (@(s) struct ("a", s.a / 2 + [1, 2], "b", NaN), ...
%!                struct ("a", [0, 0], "b", 0));
%! assert (run.x.a, [2, 4], 1e-8);
%! assert (run.blocks.info, struct ("a", [1, 1], "b", -2));

## Columns

%!test # Each column does what it would do alone.
%! [T, answer] = networks (30);
%! run = by_column (@(x) T (x, ":"), zeros (4, 30));
%! assert (run.x, answer, 1e-6);
%! assert ([run.info, run.blocks.info], ones (1, 31));
%! assert (run.blocks.residual, norm (T (run.x, ":") - run.x, "columns"), ...
%!         1e-15);
%! slowest = 0;
%! for k = 1:30
%!   alone = quiet_solve (@(x) T (x, k), zeros (4, 1));
%!   assert (run.x(:,k), alone.x);
%!   slowest = max (slowest, alone.funcCount);
%! endfor
%! assert (run.funcCount <= slowest + 2);

%!test # A column that gives NaN or has no fixed point spoils only itself.
%! [T, answer] = networks (6);
%! spoilt = @(x) [T(x(:,1:6), ":"), NaN(4, 1), x(:,8) + 1];
%! run = by_column (spoilt, zeros (4, 8));
%! assert (run.x(:,1:6), answer, 1e-6);
%! assert (run.blocks.info, [ones(1, 6), -2, -3]);
%! says (run, "2 of 8 problems did not converge");

%!test # TypicalX and TolFun belong to each column.
%! [T, answer] = networks (5);
%! unit = 10 .^ (3 * reshape (mod (1:20, 5), 4, 5) - 6);
%! run = by_column (@(x) unit .* T (x ./ unit, ":"), zeros (4, 5), ...
%!                  "TypicalX", unit);
%! assert (run.x ./ unit, answer, 1e-5);
%! run = by_column (@(x) T (x, ":"), zeros (4, 5), "TolFun", 1e-3);
%! assert (max (norm (T (run.x, ":") - run.x, "columns")) <= 1e-3);

## Noise

%!test # Each column has its own estimate and error bars.
%! [T, answer] = networks (60);
%! sigma = logspace (-4, -2, 60);
%! run = by_column (@(x) T (x, ":") + sigma .* randn (4, 60), 0 * answer, 300);
%! assert ([run.info, run.blocks.info], 2 * ones (1, 61));
%! assert (run.funcCount, 300);
%! assert (run.sigma, 2 * norm (sigma), -0.3);
%! assert (median (norm (run.x - answer, "columns") ./ sigma) < 0.4);
%! barred = ! isnan (run.standardError);
%! assert (mean (barred(:)) > 0.7);
%! covered = abs (run.x - answer) < 2 * run.standardError;
%! assert (mean (covered(barred)), 0.93, 0.069);
%! assert (sqrt (diag (run.covariance)), run.standardError(:), -1e-6);
%! assert (isnan (run.covariance(1, 5)));

%!test # A tolerance under noise, beside an exact problem and one that fails.
%! randn ("state", 3);
%! T = @(x) x / 2 + 1 + [0.1, 0.01, 0, NaN] .* randn (2, 4);
%! run = by_column (T, zeros (2, 4), "TolFun", 0.02);
%! assert (run.blocks.info, [1, 1, 1, -2]);
%! assert (run.x(:,1:3), 2 * ones (2, 3), 0.08);

%!test # Noisy entries are found, whatever the source of the noise.
%! randn ("state", 4);
%! for noise = {@(x) randn(size (x)), @hidden_noise}
%!   T = @(x) x / 2 + (1:20) + 0.1 * noise{1} (x);
%!   run = entries (T, zeros (1, 20), 400);
%!   assert (run.info, 2);
%!   assert (norm (run.x - 2 * (1:20)) < 2 * sqrt (20) * 0.2 / sqrt (400));
%!   assert (size (run.standardError), [1, 20]);
%!   run = entries (T, zeros (1, 20));
%!   assert (run.info, -3);
%!   says (run, "T is noisy");
%!   run = by_column (@(x) [T(x(1,:)); x(2,:) / 2], zeros (2, 20));
%!   says (run, "T is noisy");
%! endfor

## A T that is not separable

%!test # It is never reported as converged unless it is.
%! [T, M] = kepler (40);
%! refused = 0;
%! for strength = [0.3, 1e-2, 1e-5, 1e-14]
%!   coupled = @(x) reshape (T (x(:)') + strength * sin (flip (x(:)')), 4, 10);
%!   for options = {{}, {"TolFun", 1e-9}, {"Noisy", false, "MaxFunEvals", 300}}
%!     for solve = {@entries, @by_column}
%!       run = solve{1} (coupled, reshape (M, 4, 10), options{1}{:});
%!       residual = abs (coupled (run.x) - run.x) ./ (1 + abs (run.x));
%!       assert (all (residual(run.blocks.info == 1 & true (4, 10)) < 1e-6));
%!       assert (run.info == 1 || strength > 1e-14);
%!       refused += any (strfind (run.message, "not separable"));
%!     endfor
%!   endfor
%! endfor
%! assert (refused >= 4);

%!test # Problems that keep disturbing one that has ended are given up.
%! T = @(x) [(x(:,1) + sin(1e3 * x(:,2))) / 2, x(:,2) + 2 + sin(x(:,2))];
%! run = by_column (@(x) merge (x(1,2) == 0, [x(:,1), T(x)(:,2)], T (x)), ...
%!                  zeros (2), "Noisy", false);
%! assert (run.blocks.info, [-3, -3]);
%! assert (run.funcCount < 45);
%! says (run, "only other problems moved");

%!test # Under noise, a problem that ends early is still watched.
%! randn ("state", 5);
%! T = @(x) [x(1) / 2 + (x(2) > 900), ...
%!           x(2) + tanh(1000 - x(2))] + [1e-3, 1] .* randn (1, 2);
%! run = entries (T, [0, 0], "TolFun", 0.05);
%! assert (run.blocks.info(1) != 1 || abs (run.x(1) - 2) < 0.2);

## Other options

%!test # Bounds hold in each call, and are judged for each problem.
%! answer = [0.5, 1, 3, -2];
%! for kind = {"entries", "columns"}
%!   T = @(x) (x + answer) / 2 + 0 ./ (abs (x) <= 1);
%!   run = quiet_solve (T, zeros (2, 4), "Separable", kind{1}, ...
%!                      "LowerBound", -1, "UpperBound", 1);
%!   assert (run.x, [1; 1] * [0.5, 1, 1, -1], 1e-6);
%!   assert (run.blocks.info(1,:), [1, 1, -3, -3]);
%!   assert (run.blocks.residual(1,:) / sqrt (2 / rows (run.blocks.info)), ...
%!           [0, 0, 1, 0.5], 1e-6);
%!   assert (run.info, -3);
%!   says (run, "outside the bounds");
%! endfor

%!test # A budget leaves the best points, and ikm_resume goes on as if unbroken.
%! [T, M] = kepler (40);
%! for kind = {"entries", "columns"}
%!   solve = @(varargin) quiet_solve (@(x) reshape (T (x(:)'), 4, 10), ...
%!                                    reshape (M, 4, 10), varargin{:}, ...
%!                                    "Separable", kind{1});
%!   cut = solve ("MaxFunEvals", 5);
%!   assert ([cut.info, cut.funcCount], [0, 5]);
%!   assert (cut.residual, norm (T (cut.x(:)') - cut.x(:)'), -1e-12);
%!   assert (solve ("MaxIter", 3).iterations, 3);
%!   assert (solve (5).info, 2);
%!   assert (solve ("OutputFcn", @(x, v, s) v.iteration == 2).info, -1);
%!   resumed = quiet_resume (@(x) reshape (T (x(:)'), 4, 10), ...
%!                           reloaded (cut), "MaxFunEvals", 1000);
%!   same_end (resumed, solve ());
%! endfor

%!test # Ask and tell give the same bits as ikm_solve.
%! [T, M] = kepler (12);
%! T = @(x) reshape (T (x(:)'), 3, 4);
%! for kind = {"entries", "columns"}
%!   for map = {{T}, {@(x) T(x) + 0.01 * randn(3, 4), 30}}
%!     call = [{reshape(M, 3, 4)}, map{1}(2:end), {"Separable", kind{1}}];
%!     randn ("state", 6);
%!     whole = quiet_solve (map{1}{1}, call{:});
%!     randn ("state", 6);
%!     run = told (map{1}{1}, call{:});
%!     assert ({run.x, run.info, run.output.blocks}, ...
%!             {whole.x, whole.info, whole.blocks});
%!   endfor
%! endfor

%!test # A checkpoint survives an error of T.
%! [T, M] = kepler (12);
%! T = @(x) reshape (T (x(:)'), 3, 4);
%! file = tempname ();
%! unwind_protect
%!   for kind = {"entries", "columns"}
%!     call = {reshape(M, 3, 4), "Separable", kind{1}};
%!     failing_at ();
%!     broken = @(x) failing_at (5, T, x);
%!     fail ("quiet_solve (broken, call{:}, 'Checkpoint', file)", "power");
%!     run = quiet_resume (T, file);
%!     assert (run.info, 1);
%!     assert (run.x, T (run.x), 1e-6);
%!     assert (isfield (run, "blocks"));
%!     delete (file);
%!   endfor
%! unwind_protect_cleanup
%!   [~] = unlink (file);
%! end_unwind_protect

%!test # A noisy run keeps its observations when it gets another goal.
%! randn ("state", 7);
%! T = @(x) x / 2 + (1:10) + 0.1 * randn (2, 10);
%! first = by_column (T, zeros (2, 10), 1000);
%! first.state = rmfield (first.state, "exact");
%! run = quiet_resume (T, first, 20);
%! assert (run.funcCount, 1020);
%! assert (norm (run.x - 2 * (1:10), "fro") < 0.4 * sqrt (20 / 1000));

%!test # WarmStart saves calls on similar problems, and does no harm on others.
%! [T, M, E] = kepler (300);
%! [near, ~, shifted] = kepler (300, 1e-4);
%! first = entries (T, M);
%! warm = entries (near, E, "WarmStart", first);
%! assert (warm.x, shifted, -1e-9);
%! assert (warm.funcCount < entries (near, E).funcCount);
%! other = @(m) tanh (2 * m) + 0 * E;
%! warm = entries (other, E - 3, "WarmStart", first);
%! assert (warm.x, 0.957504024077269 * sign (E - 3), 1e-9);
%! assert (warm.funcCount <= 1.25 * entries (other, E - 3).funcCount);

%!test # WarmStart hands each column its own secants, along a chain.
%! [x, run, calls] = deal (zeros (4, 20), [], [0, 0]);
%! for shift = 0:0.002:0.02
%!   [T, answer] = networks (20, shift);
%!   cold = by_column (@(x) T (x, ":"), x);
%!   run = by_column (@(x) T (x, ":"), x, "WarmStart", run);
%!   assert (run.x, answer, 1e-5);
%!   [x, calls] = deal (run.x, calls + [run.funcCount, cold.funcCount]);
%! endfor
%! assert (calls(1) < 0.8 * calls(2));

%!test # Requests that cannot be met are refused.
%! refuses (@() ikm_solve (@cos, [1, 2], "Separable", "rows"), ...
%!          "invalid-option", "\"entries\", \"columns\"");
%! refuses (@() ikm_solve (@(s) s, {1, 2}, "Separable", "columns"), ...
%!          "invalid-option", "array");
%! refuses (@() ikm_solve (@cos, 1, "Separable", "entries", "Samples", 99), ...
%!          "invalid-option", "Samples");
%! refuses (@() ikm_solve (@cos, 1, "Separable", "entries", "Method", "km"), ...
%!          "unused-option", "auto");
%! x1 = zeros (2, 4e7, "single");
%! refuses (@() ikm_solve (@cos, x1, "Separable", "columns"), ...
%!          "out-of-memory", "memory");
