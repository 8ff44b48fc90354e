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
%!   says (run, "flips the sign or phase.*fix the sign in T");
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
%!   says (run, merge (run.info == 1, "converged", "rough.*floor of about"));
%! endfor

## T jumps across the solution.
%!test
%! A = [0 -1 2; 1 0 -1; -2 1 0];
%! T = @(p) double ((1:3)' == find (A * p == max (A * p), 1));
%! run = quiet_solve (T, [1; 0; 0], 2000, "Method", "auto");
%! assert (norm (run.x - [1; 2; 1] / 4) < 0.013);
%! assert ([run.info, run.residual], [2, norm(run.x - T (run.x))], 1e-15);
%! says (run, "jumps across the solution");
%! run = quiet_solve (T, [1; 0; 0]);
%! assert (run.info == -3 && run.funcCount < 300);
%! says (run, "jumps across the solution.*give the calls K");

%!test
%! problems = [jump_problems(1); jump_problems(2); jump_problems(3)];
%! for K = [50, 200]
%!   ratios = arrayfun (@(problem) over_averaging (problem, K), problems);
%!   assert (exp (mean (log (ratios))) < 1);
%!   assert (max (ratios) < merge (K == 50, 4, 2.5));
%! endfor

## A steep, smooth map looks as if it jumped, until the steps are short.
%!test
%! for n = [5, 10, 20]
%!   [A, b] = deal (randn (n), randn (n, 1));
%!   T = @(x) tanh (200 * (b / 3 - (A * A' / n + eye (n) / 4) * x));
%!   run = quiet_solve (T, zeros (n, 1));
%!   assert (run.info == 1 && run.funcCount < 700, run.message);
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

## With more unknowns than Newton's method keeps directions.
%!test
%! wanted = rand (300, 1);
%! T = @(x) x + conv (sinh (x - wanted), [0.2; 1; 0.3], "same");
%! says (reaches (T, 0 * wanted, wanted, 1e-7, 500), "repel");

%!test
%! for T = {@(x) x + 2 + sin(x), @(x) x ^ 2 + 1}
%!   run = quiet_solve (T{1}, 0.3);
%!   assert (run.info == -3 && run.residual <= T{1} (0.3) - 0.3);
%!   says (run, "may be expansive or have no fixed point near x1");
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
