## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Maps on which the long steps of "auto" get nowhere: it must still do what a
## simple method would, and say why if there is no fixed point to return.

## Whole numbers.  Each table is a tree, whose root is the one fixed point.
%!test
%! t = [1 1 8 8 7 2 3 2];
%! reaches (@(i) t(i), 5, 1, 0, 20);
%! for trial = 1:100
%!   labels = randperm (30);
%!   t(labels) = labels(max (floor ((1:30) .* rand (1, 30)), 1));
%!   reaches (@(i) t(i), randi (30), labels(1), 0, 60);
%! endfor

## The way there may be long.
%!test
%! labels = randperm (900);
%! t(labels) = labels([1, 1:end-1]);
%! reaches (@(i) t(i), labels(end), labels(1), 0, 1000);

## Where plain iteration cycles, the error of T is all that there is to say.
%!error <subscripts must be> ikm_solve (@(i) [2 9 1 1 1 1 1 1 1](i), 5);

%!function policy = improve (policy, rewards, P)
%!  n = rows (rewards);
%!  chosen = (policy - 1) * n + (1:n)';
%!  values = (eye (n) - 0.95 * P(chosen,:)) \ rewards(chosen);
%!  [~, policy] = max (rewards + 0.95 * reshape (P * values, n, []), [], 2);
%!endfunction
%!test
%! for n = [5:24, 5:24]
%!   P = rand (4 * n, n) .^ 20;
%!   [rewards, P] = deal (rand (n, 4), P ./ sum (P, 2));
%!   T = @(policy) improve (policy, rewards, P);
%!   reaches (T, ones (n, 1), iterate (T, ones (n, 1), 12), 0, 50);
%! endfor

## An eigenvector's sign is arbitrary, so T jumps between the plain iterates.
%!test
%! for seed = 1:20
%!   randn ("state", seed);
%!   H = randn (8);
%!   T = @(v) nthargout (1, 2, @eig, H + H' + diag (v .^ 2))(:,1);
%!   x1 = ones (8, 1) / sqrt (8);
%!   wanted = iterate (T, x1, 60);
%!   if (norm (T (wanted) - wanted) < 1e-12)
%!     reaches (T, x1, wanted, 1e-6, 80);
%!   endif
%! endfor

## The sign, the phase, or the sign of one column flips at every step.
%!test
%! B = [2, 1; 1, 3];
%! wanted = abs (nthargout (1, 2, @eig, B)(:,2));
%! for factor = [-1, 1i, exp(0.3i)]
%!   run = quiet_solve (@(v) factor * B * v / norm (B * v), [1; 0]);
%!   assert (run.info == -3 && run.funcCount < 400);
%!   says (run, "flips the sign or phase.*to stop the flips");
%!   assert (abs (run.x), wanted, 1e-7);
%! endfor
%! T = @(V) B * V ./ vecnorm (B * V) .* [1, -1];
%! run = quiet_solve (T, eye (2), 100, "Method", "auto");
%! assert (run.info, -3);
%! says (run, "flips the sign");
%! assert (abs (run.x), [wanted, wanted], 1e-7);

## The advice works.
%!test
%! A = 1i * [2, 1; 1, 3];
%! aligned = @(x, y) y * conj (sign (x' * y));
%! reaches (@(v) aligned (v, A * v / norm (A * v)), [1; 0],
%!          [2; 1 + sqrt(5)] / norm ([2; 1 + sqrt(5)]), 1e-7, 30);

## Plain iteration also flips around a fixed point that it overshoots.
%!test
%! for steepness = [3, 30, 3000]
%!   reaches (@(x) -tanh (steepness * x), [0.7; -0.2], [0; 0], 1e-9, 400);
%! endfor

## A simulator with a fixed seed is a staircase.
%!test
%! for trial = 1:20
%!   u = rand (1000, 1);
%!   T = @(p) sum (u < 1 / (1 + exp (3 * (p - 0.3)))) / 1000;
%!   run = quiet_solve (T, 1);
%!   assert (run.funcCount < 300 && abs (run.x - T (run.x)) <= 3e-3);
%!   says (run, merge (run.info == 1, "converged", "rough.*below about"));
%! endfor

## T jumps across the solution.
%!test
%! A = [0 -1 2; 1 0 -1; -2 1 0];
%! T = @(p) double ((1:3)' == find (A * p == max (A * p), 1));
%! run = quiet_solve (T, [1; 0; 0], 2000, "Method", "auto");
%! assert (norm (run.x - [1; 2; 1] / 4) < 0.013);
%! game = struct ("T", T, "x1", [1; 0; 0], "solution", [1; 2; 1] / 4);
%! assert (mean (arrayfun (@(K) over_averaging (game, K), 20:20:200)) < 1.1);
%! assert ([run.info, run.residual], [2, norm(run.x - T (run.x))], 1e-15);
%! says (run, "jumps at the solution");
%! run = quiet_solve (T, [1; 0; 0]);
%! assert (run.info == -3 && run.funcCount < 300);
%! says (run, "jumps at the solution.*number of calls K");

%!test
%! problems = [jump_problems(1); jump_problems(2); jump_problems(3)];
%! for K = [50, 200]
%!   ratios = arrayfun (@(problem) over_averaging (problem, K), problems);
%!   assert (exp (mean (log (ratios))) < 1);
%!   assert (max (ratios) < merge (K == 50, 4, 2.5));
%! endfor

## Where the answers point at the balance from all sides, x gains all digits.
%!test
%! problems = [jump_problems(1); jump_problems(2); jump_problems(3)];
%! for i = numel (problems):-1:1
%!   [T, x1, wanted] = deal (problems(i).T, problems(i).x1,
%!                           problems(i).solution);
%!   errors(i) = norm (ikm_solve (T, x1, 1000, "Method", "auto") - wanted);
%! endfor
%! assert (nnz (errors > 1e-6) <= 2);

## In a real network x drifts for long, and needs longer steps than 1/k.
%!testif ; isfile (data_file ("SiouxFalls_net.tntp"))
%! problem = sioux_falls ();
%! assert (arrayfun (@(K) over_averaging (problem, K), [50, 200, 1000]) < 0.7);

## A T that is flat in places shows its jumps in a few calls: by equal entries,
## or for subgradients by equal residuals.
%!test
%! for j = 20:-1:1
%!   problems = jump_problems (randi (1e6))(1:4);
%!   ratios(:,j) = arrayfun (@(problem) over_averaging (problem, 20), problems);
%! endfor
%! assert (exp (mean (log (ratios), 2)) < [2; 2; 2; 1]);

## k-means is flat too, but its residual falls, and averaging would only delay.
%!test
%! for trial = 300:-1:1
%!   X = randn (60, 2) + 2 * randn (4, 2)(randi (4, 60, 1),:);
%!   nearest = @(D) D == min (D, [], 2);
%!   means = @(Z) Z' * X ./ max (sum (Z)', 1);
%!   run = quiet_solve (@(C) means (nearest (sumsq (C, 2)' - 2 * X * C')),
%!                      X(1:4,:));
%!   calls(trial) = merge (run.info == 1, run.funcCount, Inf);
%! endfor
%! assert (nnz (calls > 20) <= 8);

## A steep, smooth map looks as if it jumped, until the steps are short.
%!test
%! for n = [5, 10, 20]
%!   [A, b] = deal (randn (n), randn (n, 1));
%!   T = @(x) tanh (200 * (b / 3 - (A * A' / n + eye (n) / 4) * x));
%!   run = quiet_solve (T, zeros (n, 1));
%!   assert (run.info == 1 && run.funcCount < 700, run.message);
%! endfor

## The continuation finds that out: it goes on from where averaging ends, and
## for twice as long each time.
%!assert (typical_calls ("erratic", "saturating, slope 500", 120) < 285)

## Once it has, the point where the answers balance is no longer the result.
%!test
%! for trial = 1:20
%!   problem = draw_problems ("erratic", randi (1e6))(3);
%!   solve = @(varargin) quiet_solve (problem.T, problem.x1, varargin{:},
%!                                    "TolFun", 1e-9, "Noisy", false);
%!   run = solve ("MaxFunEvals", solve ().funcCount - 1);
%!   residuals(trial) = run.residual;
%! endfor
%! ## A last step can gain all digits at once.
%! assert (nnz (residuals >= 1e-3) <= 1);

## Nor is a point at which plain iteration flips between the saturated values.
%!test
%! misled = 0;
%! for trial = 1:50
%!   problem = draw_problems ("erratic", randi (1e6))(3);
%!   run = quiet_solve (problem.T, problem.x1, 100, "Method", "auto", "History",
%!                      true);
%!   misled += any (strfind (run.message, "flips")) ...
%!             && run.residual > 8 * min (run.history.residual);
%! endfor
%! assert (misled <= 1);

## Nor is a point to which steps of 1/k have thrown x on a far steeper map.
%!test
%! for problem = equation_problems ()(1:6)'
%!   for row = [kron([1, 100], [1, 1, 1, 1]); repmat([12, 20, 30, 40], 1, 2)]
%!     x1 = row(1) * problem.x1;
%!     run = quiet_solve (@(x) x - problem.f (x), x1, row(2), "Method", "auto");
%!     assert (run.residual <= (1 + 1e-9) * norm (problem.f (x1)),
%!             problem.name);
%!   endfor
%! endfor

## Equations, posed as the guide has it.  Of these 60, fsolve solves 48.  No run
## claims that there is no solution, or that T is rough, or ends worse off.
%!test
%! solved = 0;
%! for problem = equation_problems ()'
%!   for factor = [1, 10, 100]
%!     x1 = factor * (problem.x1 + (factor > 1 && ! any (problem.x1)));
%!     run = quiet_solve (@(x) x - problem.f (x), x1, "TolFun", 1e-9,
%!                        "MaxFunEvals", 1000);
%!     assert (norm (problem.f (run.x)) <= (1 + 1e-9) * norm (problem.f (x1)));
%!     assert (isempty (regexp (run.message, "seems to have no|rough")),
%!             run.message);
%!     solved += norm (problem.f (run.x)) <= 2e-9;
%!   endfor
%! endfor
%! assert (solved >= 48);

%!test
%! k = (1:4)';
%! f = @(x) 4 - sum (cos (x)) + k .* (1 - cos (x)) - sin (x);
%! run = quiet_solve (@(x) x - f (x), ones (4, 1) / 4);
%! assert (run.info == 1 && norm (f (run.x)) < 1e-9);
%! says (run, "repel");

## Newton's method converges only linearly to a singular root.
%!test
%! problem = equation_problems ()(3);
%! reaches (@(x) x - problem.f (x), problem.x1, zeros (4, 1), 1e-7, 500);

## Iteration that has gone very far is lost, and Newton's method takes over.
%!test
%! reaches (@(x) x - [1 - x(1); 10 * (x(2) - x(1) ^ 2)], [-1.2; 1], [1; 1],
%!          1e-7, 400);

## In its trust region it needs all directions, and not only those that make the
## unbounded step good.
%!test
%! problem = equation_problems ()(10);
%! run = quiet_solve (@(x) x - problem.f (x), 100 * problem.x1, "TolFun", 1e-9);
%! assert (run.info == 1 && run.funcCount < 900);

## A run that is cut short keeps the best point of Newton's method, though the
## continuation is being repelled elsewhere.
%!test
%! for row = [4, 5; 10, 1]
%!   problem = equation_problems ()(row(1));
%!   run = quiet_solve (@(x) x - problem.f (x), row(2) * problem.x1, 700,
%!                      "Method", "auto", "History", true);
%!   assert (run.residual < max (1.5 * min (run.history.residual), 1e-8));
%! endfor

## A gentle T may just be slow, and Newton's method would go to its saddle.
%!test
%! d = 1 - logspace (-5, 0, 30)';
%! m = iterate (@(m) tanh (2 * m), 1, 100);
%! reaches (@(x) [tanh(2 * x(1)); d .* x(2:end) + (1 - d)], [1e-3; 0 * d],
%!          [m; 1 + 0 * d], 1e-2, 2e4, "Memory", 3, "TolFun", 1e-8);

## Once it has come far, no stall is long enough for that.
%!test
%! d = 1 - logspace (-6, 0, 30)';
%! T = @(x) [tanh(2 * x(1)); d .* x(2:end) + (1 - d)];
%! run = quiet_solve (T, [1e-3; 0 * d], "Memory", 2, "TolFun", 1e-10,
%!                    "MaxFunEvals", 12000);
%! assert (run.x(1), iterate (@(m) tanh (2 * m), 1, 100), 1e-4);

## With more unknowns than Newton's method keeps directions.
%!test
%! wanted = rand (300, 1);
%! T = @(x) x + conv (sinh (x - wanted), [0.2; 1; 0.3], "same");
%! says (reaches (T, 0 * wanted, wanted, 1e-7, 500), "repel");

%!test
%! for T = {@(x) x + 2 + sin(x), @(x) x ^ 2 + 1}
%!   run = quiet_solve (T{1}, 0.3);
%!   assert (run.info == -3 && run.residual <= T{1} (0.3) - 0.3);
%!   says (run, "no fixed point was found.*there may be none");
%! endfor

## A long escape is no stall, from which Newton's method would go back.
%!test
%! m = iterate (@(m) tanh (2 * m), 1, 100);
%! reaches (@(x) [tanh(2 * x(1)); -3 * x(2) + 2 * x(1)], [1e-60; 0],
%!          [m; m / 2], 1e-7, 800);

## A run that is cut short while it leaves its start returns that, and says so.
%!test
%! run = quiet_solve (@(m) tanh (2 * m), 1e-9, 10, "Method", "auto");
%! assert (run.x, 1e-9);
%! says (run, "iteration moves away from x");

%!test
%! reaches (@(x) x - (x ^ 3 - x - 2), 1000, max (real (roots ([1, 0, -1, -2]))),
%!          1e-6, 60, "Method", "anderson");
