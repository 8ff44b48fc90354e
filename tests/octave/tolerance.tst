## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## ikm_solve without K: info is 1 only when x really has the residual.

%!function each_method (check)
%!  for method = {"auto", "anderson", "ikm", "halpern", "fastkm", "km"}
%!    try
%!      check (@(varargin) quiet_solve (varargin{:}, "Method", method{1}));
%!    catch failure
%!      error ("%s: %s", method{1}, failure.message);
%!    end_try_catch
%!  endfor
%!endfunction

%!function solves (run, T, tolerance, most_calls = Inf)
%!  assert (run.info, 1);
%!  assert (norm ((run.x - T (run.x))(:)) <= tolerance);
%!  assert (run.funcCount <= most_calls);
%!endfunction

%!function gives_up (run, pattern, most_calls)
%!  assert (run.info, -3);
%!  assert (! isempty (regexp (run.message, pattern)), run.message);
%!  assert (run.funcCount <= most_calls);
%!endfunction

%!shared T, x1, first
%! Q = expm ([0, 1, 0; -1, 0, 0.5; 0, -0.5, 0]);
%! T = @(x) 0.9 * tanh (Q * x) + [1; 0; -2];
%! x1 = [3; 1; 2];
%! first = norm (x1 - T (x1));

%!test each_method (@(solve) solves (solve (T, x1), T, 1e-8 * first, 3000));
%!test each_method (@(solve) solves (solve (T, x1, "TolFun", 1e-13), T, 1e-13));
%!test each_method (@(solve) solves (solve (T, single (x1)), T, 1e-4 * first));
%!test solves (quiet_solve (@(x) x / 2 + 1, 0), @(x) x / 2 + 1, 1e-8, 5);

%!test
%! for scale = [1e-300, 1e-150, 1e150, 1e300]
%!   S = @(x) scale * T (x / scale);
%!   each_method (@(solve) solves (solve (S, scale * x1), S,
%!                                 1e-8 * scale * first));
%! endfor

%!test
%! S = @(x) [-x(2); x(1)];
%! each_method (@(solve) solves (solve (S, [1; 0]), S, sqrt (2) * 1e-8));

%!test each_method (@(solve) solves (solve (@(x) x, x1), @(x) x, 0, 2));
%!test each_method (@(solve) solves (solve (@sin, 0), @sin, 0, 2));
%!test solves (quiet_solve (@(x) [1; 2; 3], x1), @(x) [1; 2; 3], 0, 4);

## A start at the answer is accepted after a few calls.
%!function warm_starts (solve, T, x)
%!  wanted = iterate (T, x, 500);
%!  for round = 1:4
%!    run = solve (T, x);
%!    assert (run.info == 1 && (round == 1 || run.funcCount <= 12));
%!    assert (run.x, wanted, -1e-6);
%!    x = run.x;
%!  endfor
%!endfunction
%!test each_method (@(solve) warm_starts (solve, T, x1));

## A run that is merely slow has not converged, however small its residual.
%!test
%! for angle = [1e-5, 1e-7]
%!   S = @(x) 1e4 + exp (1i * angle) * (x - 1e4);
%!   assert (quiet_solve (S, 1e4 + 1, "Method", "km").info != 1);
%!   reaches (S, 1e4 + 1, 1e4, -1e-6, 30);
%! endfor

## How runs end that get nowhere: the message, and the most calls.
%!test
%! jump = @(x, height) x / 2 + 1 + height * (1 - 2 * (x > 2));
%! cases = {
%!   ## Newton's method has stalled, at the rounding level and above it.
%!   {@(x) x ^ 3 - 1, 1.5, "TolFun", 1e-30}, "rounding level", 50;
%!   {@(x) x - x ^ 2 - 1e-10, 1, "TolFun", 1e-12}, "has stalled", 400;
%!   ## Rounding would swamp the residual, before x overflows.
%!   {@(x) x + x ^ 2, 2, "Method", "km"}, "diverge", 10;
%!   ## KM steps bring the line search back to the drift.
%!   {@(x) x + 2 + sin(x), 0.3, "Method", "km"}, "seems to have no", 100;
%!   ## If they undo each leap, it ends.
%!   {@(x) jump(x, 1e-10), 2 + 1e-5, "Method", "halpern", "TolFun", 1e-13}, ...
%!   "rough", 300;
%!   ## T rounds more than one operation would.
%!   {@(x) jump(x, 1e-14), 2 + 1e-10}, "^converged", 200;
%!   ## A small entry is slow, and the large one does not excuse it.
%!   {@(x) [1; 0.9999 * x(2) + 1e-12], [0; 0], "Method", "km"}, ...
%!   "budget ran out", 400};
%! for row = cases'
%!   run = quiet_solve (row{1}{:}, "MaxFunEvals", row{3});
%!   says (run, row{2});
%! endfor

%!function stops_at_rounding (solve)
%!  randn ("state", 2);
%!  [Q, ~] = qr (randn (60));
%!  b = randn (60, 1);
%!  S = @(x) 0.5 * (Q * x) + b;
%!  run = solve (S, b, "TolFun", 1e-30);
%!  gives_up (run, "rounding level", 3000);
%!  assert (run.residual, norm (run.x - S (run.x)), -1e-12);
%!  assert (run.residual < 1e-13);
%!endfunction
%!test each_method (@stops_at_rounding);

%!test
%! for start = [0, 1e6, -3]
%!   each_method (@(solve) gives_up (solve (@(x) x + 1, start),
%!                                   "no fixed point",
%!                                   200));
%! endfor

%!test
%! ball = @(x) x / max (norm (x), 1);
%! S = douglas_rachford (ball, @(x) [3; 0] + ball (x - [3; 0]));
%! each_method (@(solve) gives_up (solve (S, [1; 2]), "no fixed point", 3000));
%! S = douglas_rachford (@(x) [x(1); 0], @(x) [x(1); 1e-3]);
%! each_method (@(solve) gives_up (solve (S, [1; 2]), "no fixed point", 3000));

## A drift beside rotations, which makes the secants nearly singular.
%!test
%! for trial = 1:200
%!   turn = exp (1i * [0; 0.3 + 2.5 * rand(randi ([2, 12]), 1)]);
%!   b = complex (randn (size (turn)), randn (size (turn)));
%!   for method = {"auto", "anderson"}
%!     gives_up (quiet_solve (@(x) turn .* x + b, 0 * b, "Method", method{1}),
%!               "seems to have no fixed point", 20000);
%!   endfor
%! endfor

## Sets that barely meet, from afar: long level stretches that do end.
%!test
%! ball = @(x) x / max (norm (x), 1);
%! for trial = 1:150
%!   n = randi ([2, 20]);
%!   centre = randn (n, 1);
%!   centre *= (2 - 10 ^ (-1 - 2 * rand ())) / norm (centre);
%!   S = douglas_rachford (ball, @(x) centre + ball (x - centre));
%!   start = 5 * randn (n, 1);
%!   solves (quiet_solve (S, start), S, 1e-8 * norm (start - S (start)));
%! endfor

%!test
%! for far = [10 .^ (1:7), pi * 10 .^ (1:6)]
%!   S = @(x) x - max (min (x - far, 1), -1);
%!   solves (quiet_solve (S, 0), S, 1e-8, 50 + 40 * log2 (far));
%! endfor

%!function solved_or_reported (solve, S, start)
%!  run = solve (S, start, "MaxFunEvals", 3000);
%!  assert (all (isfinite (run.x)));
%!  if (run.info == 1)
%!    assert (norm (run.x - S (run.x)) <= 1e-8 * norm (run.x));
%!    assert (norm (run.x) < 1e9);
%!  endif
%!endfunction
%!test
%! for S = {@(x) 2 * x + 1, @(x) 1 - 5 * x, @exp, @(x) x .^ 2 + 1, ...
%!          @(x) 3.9 * x .* (1 - x), @(x) x + 1 + abs(x) / 100, ...
%!          @(x) x + 1 + 1 ./ (1 + x .^ 2), @(x) x + 2 + sin(x)}
%!   each_method (@(solve) solved_or_reported (solve, S{1}, [0.3; 0.6]));
%! endfor

%!test
%! for sigma = [1, 1e-5]
%!   each_method (@(solve) gives_up (solve (@(x) T (x) + sigma * randn (3, 1),
%!                                          x1),
%!                                   "number of steps K", 10));
%! endfor

## Noise from a source that Octave's generators do not show.
%!function y = jittery (T, x)
%!  persistent count = 0;
%!  y = T (x) + 1e-3 * sin ((++count) ^ 2);
%!endfunction
%!test each_method (@(solve) gives_up (solve (@(x) jittery (T, x), x1), "noisy",
%!                                     70));

## A bad start inflates the default tolerance, which must not hide that noise.
%!test gives_up (quiet_solve (@(x) jittery (@cos, x), 1e9, "Method", "km"),
%!               "noisy", 70);

## The calls that look for noise, and those that confirm the result.
%!function y = logged (T, x)
%!  persistent points = [];
%!  if (nargin == 0)
%!    [y, points] = deal (find (! any (diff (points, 1, 2), 1)) + 1, []);
%!  else
%!    points(:,end+1) = x;
%!    y = T (x);
%!  endif
%!endfunction
%!test
%! drawing = @(x) logged (@(x) T (x) + 0 * rand (), x);
%! run = quiet_solve (drawing, x1);
%! assert (logged ()([1:8, end-63:end]), [2:9, run.funcCount + (-63:0)]);
%! quiet_solve (drawing, x1, 5, "Method", "auto");
%! assert (logged (), 2);
%! for extra = {{}, {100, "Method", "auto"}}
%!   run = quiet_solve (drawing, x1, extra{1}{:}, "Noisy", false);
%!   assert (run.residual < 1e-8 * first && isempty (logged ()));
%! endfor

## Noise may be rare, so a run with a budget spends it on making sure.
%!test
%! drawing = @(x) T (x) + 0 * rand ();
%! assert (quiet_solve (drawing, x1, 300, "Method", "auto").funcCount, 300);
%! run = quiet_solve (drawing, x1, "MaxFunEvals", 300);
%! assert ([run.info, run.funcCount], [1, 300]);
%! run = quiet_solve (drawing, x1, "MaxFunEvals", 1000, "TolFun", 0.1);
%! assert (run.info == 1 && run.funcCount < 300);

## With K, unseen noise is looked for after three calls that gain little.
%!test
%! quiet_solve (@(x) logged (@(x) x + jittery (@sin, x), x), pi, 7, "Method",
%!              "auto");
%! assert (any (logged () <= 7));

## Randomised Kaczmarz, also from a start that most samples leave alone.
%!test
%! project = @(x, a, b) x - a' * (a * x - b) / sumsq (a);
%! for A = {randn(30, 5), eye(2), eye(40)}
%!   [m, n] = size (A{1});
%!   b = A{1} * eye (n, 1);
%!   pick = @(x, i) project (x, A{1}(i,:), b(i));
%!   for trial = 1:5
%!     each_method (@(solve) gives_up (solve (@(x) pick (x, randi (m)),
%!                                            zeros (n, 1)), "steps K", 400));
%!   endfor
%! endfor

%!test
%! run = quiet_solve (T, x1, "Method", "km", "MaxFunEvals", 7, "History", true);
%! assert ([run.info, run.funcCount, run.residual],
%!         [0, 7, min(run.history.residual)]);
%! assert (quiet_solve (T, x1, "Method", "km", "MaxIter", 5).iterations, 5);
%!warning id=ikm:budget-exhausted ikm_solve (T, x1, "MaxIter", 1);
%!warning id=ikm:noisy-operator ikm_solve (@(x) randn (), 1);
%!warning id=ikm:biased-operator ikm_solve (@(x) 1, 0, "Exact", @(x) 2);

## A guess outside the domain gives a complex answer, NaN or Inf.  The domain
## is x < 0, since "auto" keeps positive entries positive.
%!function y = with_domain (x, outside)
%!  global strays;
%!  y = x - 0.05 * x .* log (x / -1e-3) ./ (1 - x);
%!  if (any (x >= 0))
%!    strays += 1;
%!    y = outside (y);
%!  endif
%!endfunction
%!test
%! global strays;
%! for outside = {@(y) y, @(y) NaN(size (y)), @(y) Inf(size (y))}
%!   for method = {"auto", "anderson"}
%!     strays = 0;
%!     x = ikm_solve (@(x) with_domain (x, outside{1}), -[5; 0.4], "Method",
%!                    method{1});
%!     assert (isreal (x) && strays > 0);
%!     assert (x, -[1e-3; 1e-3], 1e-6);
%!   endfor
%! endfor
%! clear -global strays;

## The worst case: no worse than a fixed multiple of D / calls on the way.
%!test
%! for n = [200, 2000]
%!   p = ikm_problem ("shift", "Size", n);
%!   run = quiet_solve (p.T, p.x1, 2 * n, "Method", "auto", "History", true);
%!   assert (max (cummin (run.history.residual) .* run.history.funcCount) < 20);
%! endfor

## A draw of the benchmark's problems, against Anderson with memory 10.
%!test
%! for problem = call_problems (1)'
%!   calls = count_calls (problem, {}, 20000);
%!   assert (isfinite (calls), problem.name);
%!   rival = count_calls (problem, {"Method", "anderson", "Memory", 10}, calls);
%!   assert (calls <= 2 * rival, problem.name);
%! endfor

%!testif ; isfile (netlib_file ("afiro"))
%! [A, b, c] = read_mps (netlib_file ("afiro"));
%! z = ikm_solve (lp_douglas_rachford (A, b, c), zeros (size (c)), "TolFun",
%!                1e-10);
%! assert (c' * max (z, 0), -464.75314286, 1e-7);
