## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The answer on an exact map depends neither on its units nor on its start.

## A full step jumps over the fixed point and over a pole, to where a second
## fixed point lies.  Damped iteration reaches the first.
%!test
%! for margin = [1.05, 1.02, 1.3]
%!   T = @(a) 1 / (margin + 300 * (a - 1)) ^ 2;
%!   reaches (T, 1, iterate (T, 1, 500, 1e-3), 1e-7, 12);
%! endfor

## So it is with many unknowns, at about the cost of damping by hand.
%!test
%! for trial = 10:-1:1
%!   margins = 1.02 + 0.06 * rand (100, 1);
%!   K = 300 * toeplitz (0.5 .^ (0:99)) / 3;
%!   T = @(a) 1 ./ (margins + K * (a - 1)) .^ 2;
%!   wanted = iterate (T, ones (100, 1), 3000, 1e-3);
%!   by_hand = quiet_solve (@(a) a + (T (a) - a) / 1000, ones (100, 1));
%!   ratios(trial) = reaches (T, ones (100, 1), wanted, 1e-6, 60).funcCount ...
%!                   / by_hand.funcCount;
%! endfor
%! assert (mean (ratios) <= 1.1);

## A first step may also leave the domain of T, or land in another basin with no
## rise of the residual.
%!test
%! reaches (@(x) x - 50 * reallog (x), 3, 1, 1e-7, 20);
%! for trial = 1:20
%!   x1 = 20 * rand (10, 1);
%!   x = ikm_solve (@(x) x + 1000 * sin (x), x1);
%!   strays(trial) = norm (x - (x1 - mod (x1, 2 * pi) + pi)) > 1e-3;
%! endfor
%! assert (nnz (strays) <= 3);

## A slope that is small only at the peak of the residual earns no long step.
%!test
%! for trial = 1:200
%!   [a, w] = deal (0.1 + 0.8 * rand (), 0.5 + rand ());
%!   x = ikm_solve (@(x) x - a * sin (w * x) / w,
%!                  (pi + 0.2 * randn ()) / 2 / w);
%!   assert (x, 0, 1e-6);
%! endfor

## A huge entry does not excuse the others.
%!test
%! cases = {@(x) [-1e15; 0.95 * x(2) + 1], [-1e15; 20];
%!          @(x) [0.95 * x(1) - 1e15; 0.95 * x(2) + 1], [-2e16; 20];
%!          @(x) [0.95 * x(2) - 1e15; 0.95 * x(2) + 1], [-1e15; 20];
%!          @(x) [1e300; cos(x(2))], [1e300; 0.739085133215161]};
%! for row = cases'
%!   for options = {{}, {"TolX", 1e-6}, {"Method", "km"}}
%!     reaches (row{1}, [0; 0], row{2}, -1e-6, 3000, options{1}{:});
%!   endfor
%!   assert (ikm_solve (row{1}, [0; 0], 40, "Method", "auto"), row{2}, -1e-6);
%! endfor
%! says (quiet_solve (@(x) [-1e15; x(2) + 1], [0; 0]), "no fixed point");

## Nor does it hide a first step that overshoots, or noise.
%!test
%! T = @(x) [1 / (1.05 + 300 * (x(1) - 1)) ^ 2; 1e15];
%! wanted = [fzero(@(a) T ([a; 0])(1) - a, [0.999, 1]); 1e15];
%! for start = [0, 1e15]
%!   reaches (T, [1; start], wanted, -1e-6, 20);
%!   run = quiet_solve (@(x) [x(1) / 2 + 1 + 0.01 * randn(); 1e15], [0; start],
%!                      100, "Method", "auto");
%!   assert ([run.x(1), run.sigma], [2, 0.01], [0.02, 0.005]);
%! endfor

## Iteration that has run away first does not make small entries count as zero.
%!test
%! p = equation_problems ()(3);
%! reaches (@(x) x - 1e-9 * p.f (1e9 * x), 1e-9 * p.x1, zeros (4, 1), 1e-15,
%!          500);

## A residual that has fallen far is no excuse for an inaccurate x.
%!test
%! p = equation_problems ()(8);
%! wanted = ikm_solve (@(x) x - p.f (x), p.x1, "TolFun", 1e-12);
%! run = quiet_solve (@(x) x - 30 * p.f (x), p.x1);
%! assert (run.info != 1 || norm (run.x - wanted) < 1e-4 * norm (wanted));

## Neither the unit of the residual nor those of the entries cost many calls.
%!test
%! names = disguised ()([1, 4, 7]);
%! for j = 5:-1:1
%!   [Q, ~] = qr (randn (30));
%!   b = randn (30, 1);
%!   problem = struct ("T", @(x) 0.95 * Q * tanh (x / 5) * 5 + b, "x1", 0 * b);
%!   [verdicts(j,:), calls(j,:)] = solve_disguised (problem, names, 5000);
%! endfor
%! assert (all (verdicts(:) == "."));
%! assert (median (calls(:,2:4) ./ calls(:,1)) < [1.5, 1.5, 4]);

## Value iteration with a penalty for the states that are infeasible, of any
## size.  The last action of a state leads to a feasible one.
%!test
%! for penalty = -[1e8, 1e15, 1e30, Inf]
%!   targets = [randi(40, 40, 2), randi([6, 40], 40, 1)];
%!   rewards = rand (40, 3);
%!   [rewards(1:5,:), targets(1:5,:)] = deal (penalty, 1);
%!   T = @(v) max (rewards + 0.95 * v(targets), [], 2);
%!   wanted = zeros (40, 1);
%!   for k = 1:800
%!     wanted = T (wanted);
%!   endfor
%!   reaches (T, zeros (40, 1), wanted, -2e-6, 400);
%! endfor

## An entry that is only rounding has no digits to wait for.
%!test
%! t = linspace (-1, 1, 31)';
%! smooth = @(u) real (ifft (fft (u) .* fft ([0.5; 0.2; zeros(28, 1); 0.2])));
%! T = @(u) tanh (smooth (u)) + t .^ 3;
%! plain = quiet_solve (T, 0 * t, "TolFun", 1e-14).funcCount;
%! run = reaches (T, 0 * t, iterate (T, 0 * t, 400), 1e-6, plain + 10);
%! says (run, "have settled");

## Entries that stay infinite are settled.
%!test
%! T = @(v) [-Inf; 1 + v(2) / 2];
%! for x1 = [0, -Inf; 0, 0]
%!   for method = {"auto", "anderson", "km", "halpern", "ikm", "fastkm"}
%!     run = reaches (T, x1, [-Inf; 2], 1e-6, 2000, "Method", method{1},
%!                    "History", true);
%!     assert ([run.residual, run.history.residual(end)] < 1e-6);
%!   endfor
%!   part = quiet_solve (T, x1, "MaxFunEvals", 3);
%!   assert (quiet_resume (T, reloaded (part), "MaxFunEvals", 20).x, [-Inf; 2],
%!           1e-6);
%!   for noisy = {{}, {"Noisy", true}}
%!     x = ikm_solve (@(v) T (v) + 0.01 * randn (2, 1), x1, 100, "Method",
%!                    "auto", noisy{1}{:});
%!     assert (x, [-Inf; 2], 0.02);
%!   endfor
%! endfor
%! refuses (@() ikm_solve (T, [-Inf; 0], 10), "invalid-start", "Inf.*auto");

## Shortest paths from infinite distances, of which one stays so.
%!assert (ikm_solve (@(d) [0; min(d(2:4), d(1:3) + 1); d(5)], Inf (5, 1)),
%!        [0; 1; 2; 3; Inf])

## An infinity that does not stay is a failure of T.
%!test
%! for T = {@(x) 1 ./ x, @(x) [x(1) + Inf; x(2) + x(1) - x(1)], @(x) Inf (2, 1)}
%!   run = quiet_solve (T{1}, [0; 1]);
%!   assert ({run.info, run.x}, {-2, [0; 1]});
%! endfor

## A start that is already right takes few calls, even if T rounds its answers.
%!test
%! for trial = 10:-1:1
%!   [A, b] = deal (0.9 * randn (50) / sqrt (50), randn (50, 1));
%!   wanted = iterate (@(x) tanh (A * x + b), 0 * b, 500);
%!   T = @(x) double (single (tanh (A * x + b)));
%!   x = reaches (T, 0 * b, wanted, 2e-6, 400).x;
%!   calls(trial) = reaches (T, x, wanted, 2e-6, 400).funcCount;
%! endfor
%! assert (median (calls) <= 7);

## But a small residual alone does not make a start right.
%!test
%! for slope = 1 - 10 .^ -(3:7)
%!   reaches (@(x) 1 + slope * sin (x - 1), [1.001; 1], [1; 1], 1e-6, 60);
%! endfor
%! says (quiet_solve (@(x) x + 1, 1e9), "no fixed point");

## Nor does a residual that falls quickly, while one slow direction hides in it.
%!test
%! for trial = 1:40
%!   [Q, ~] = qr (randn (10));
%!   A = Q * diag ([1e-5; 0.2 + rand(9, 1)]) * Q';
%!   wanted = randn (10, 1);
%!   reaches (@(x) x - A * tanh (x - wanted), wanted + 1e-4 * randn (10, 1),
%!            wanted, 2e-5, 100);
%! endfor

## Of a continuum of fixed points, iteration from below reaches the least, and
## from above the greatest.
%!test
%! for n = [4 * ones(1, 20), 10, 30, 100]
%!   P = rand (n, n + 2) .^ 4;
%!   P ./= sum (P, 2);
%!   wanted = (eye (n) - P(:,1:n)) \ P(:,n+1);
%!   reaches (@(v) max (v, P * [v; 1; 0]), zeros (n, 1), wanted, 1e-6, 100);
%!   reaches (@(v) min (v, P * [v; 1; 0]), ones (n, 1), wanted, 1e-6, 100);
%! endfor

## So it is where states only pass their values around, at once or by chance.
%!test
%! for trial = 1:40
%!   n = randi ([4, 30]);
%!   P = rand (n, n + 2) .^ 4;
%!   P ./= sum (P, 2);
%!   inside = sparse ([1:n, 1:n], randi (n, 1, 2 * n), 0.5, n, n);
%!   for loop = {inside, sparse(1:n, randi (n, 1, n), 1, n, n)}
%!     T = @(v) max (P * [v; 1; 0], loop{1} * v);
%!     plain = quiet_solve (T, zeros (n, 1), "Method", "picard",
%!                          "TolFun", 1e-14, "MaxFunEvals", 3000);
%!     if (plain.info == 1)
%!       reaches (T, zeros (n, 1), plain.x, 1e-5, 1000);
%!     endif
%!   endfor
%! endfor

## A load that the line cannot carry, alone and in a grid.  A pole is no jump.
%!test
%! for demand = [0.2501, 0.26, 0.5, 1, 3]
%!   run = quiet_solve (@(V) 1 - demand / V, 1);
%!   assert (run.info == -3 && run.funcCount < 6000);
%!   says (run, "no fixed point was found.*there may be none");
%! endfor
%! Z = (0.01 + 0.03i) * min (1:8, (1:8)');
%! run = quiet_solve (@(V) 1 - Z * conj ((1 + 0.4i) ./ V), ones (8, 1));
%! assert (run.info == -3 && run.funcCount < 6000);
%! says (run, "no fixed point was found");

## The benchmark's smaller problems, in every disguise.
%!test
%! names = [disguised(), {"resumed", "resumed by another build"}];
%! verdicts = "";
%! for problem = [num2cell(basin_problems(randi (1e6)));
%!                num2cell(draw_problems("nonlinear", randi (1e6)));
%!                num2cell(draw_problems("linear", randi (1e6)))]'
%!   if (numel (problem{1}.x1) <= 150)
%!     verdicts = [verdicts; solve_disguised(problem{1}, names, 5000)];
%!   endif
%! endfor
%! assert (rows (verdicts) >= 35 && ! any (verdicts(:) == "w"));
%! assert (mean (verdicts(:) == "u") <= 0.02);
%! assert (mean (verdicts(:) == "o") <= 0.05);

## Each recorded iterate names the kind of step that led to it.
%!test
%! T = @(a) 1 / (1.05 + 300 * (a - 1)) ^ 2;
%! names = quiet_solve (T, 1, "History", true).history.procedure;
%! assert (names([1:3, end]), {"initial"; "plain"; "probe"; "guess"});
%! shown = evalc ('ikm_solve (T, 1, "Display", "iter");');
%! assert (regexp (shown, '(?<=\d   )[a-z]+$', "match", "lineanchors")', names);
%! part = quiet_solve (@cos, 1, "Method", "km", "History", true, "MaxIter", 2);
%! names = quiet_resume (@cos, part, "MaxIter", 2).history.procedure;
%! assert (names, [{"initial"}; repmat({"km"}, 4, 1)]);

## An OutputFcn that was written for fsolve works.
%!function stop = as_for_fsolve (x, values, state)
%!  persistent last;
%!  if (strcmp (state, "iter"))
%!    assert (values.searchdirection, x(:) - last(:));
%!    assert (values.iter, values.funccount);
%!  endif
%!  [stop, last] = deal (false, x);
%!endfunction
%!test ikm_solve (@cos, [1, 2], 5, "Method", "km", "OutputFcn", @as_for_fsolve);

%!warning id=ikm:tolerance-not-met
%! ikm_solve (@cos, 1, 3, "TolFun", 1e-12, "Method", "auto");
