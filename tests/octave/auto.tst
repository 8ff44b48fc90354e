## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Which point "auto" returns for an exact T, and how accurately.

## A contraction, once each entry is divided by its size.
%!function [T, wanted] = unevenly_scaled (seed, n)
%!  rand ("state", seed);
%!  randn ("state", seed);
%!  sizes = 10 .^ (10 * rand (n, 1));
%!  wanted = sizes .* (1 + rand (n, 1));
%!  M = randn (n);
%!  M *= 0.95 / norm (M);
%!  T = @(x) wanted + sizes .* (M * ((x - wanted) ./ sizes));
%!endfunction

## Repelling points are left behind, from however near.
%!test
%! m = fzero (@(m) tanh (2 * m) - m, [0.5, 1], optimset ("TolX", eps));
%! for start = [0.1, -0.1, 1e-6, -1e-30]
%!   run = reaches (@(m) tanh (2 * m), start, sign (start) * m, 1e-7,
%!                  20 - 2 * log2 (abs (start)));
%!   assert (isempty (strfind (run.message, "repel")));
%! endfor
%! assert (ikm_solve (@(m) tanh (2 * m), 1e-6, 40, "Method", "auto"), m, 1e-9);
%! reaches (@(m) tanh (2 * m), single (0.1), single (m), 1e-4, 20);
%! reaches (@(x) x + x * (1 - x / 1e15) / 2, 1, 1e15, -1e-7, 200);

%!test
%! L = [4 8 3; 10 9 8; 10 1 5; 9 7 6];
%! reaches (@(p) p .* mean (L ./ (L * p))', ones (3, 1) / 3, [1; 0; 0], 1e-9,
%!          60);
%! A = diag ([3, 2]);
%! reaches (@(v) A * v / norm (A * v), [0.3; 1], [1; 0], 1e-9, 40);

## Where iteration reaches no fixed point.
%!test
%! cases = {@(x) 2 * x + 1, 0, -1;
%!          @(x) x ^ 3 - 1, 1.5, max(real (roots ([1, 0, -1, -1])));
%!          @(x) 3.9 * x * (1 - x), 0.3, 1 - 1 / 3.9;
%!          @(x) exp (x) - 2, 5, fzero(@(x) exp (x) - 2 - x, [1, 2])};
%! d = [2; linspace(0, 0.9, 30)'];
%! cases(end+1,:) = {@(x) d .* x + 1, 0 * d, 1 ./ (1 - d)};
%! for row = cases'
%!   says (reaches (row{:}, -1e-6, 50), "fixed point repels");
%! endfor
%! cycle = @(x) x + 0.1 * [x(2); 3 * (1 - x(1) ^ 2) * x(2) - x(1)];
%! says (reaches (cycle, [1; 1], [0; 0], 1e-9, 3000), "repels");
%! run = quiet_solve (@exp, 0.3);
%! assert (run.info == -3 && run.funcCount < 3000);

## Contractions in other norms, whose secants can look as if they repelled.
%!test
%! for variant = [1, 7]
%!   problems = draw_problems ("nonlinear", variant);
%!   grid = problems(strcmp ({problems.name}, "value iteration, grid"));
%!   wanted = iterate (grid.T, grid.x1, 3000);
%!   run = reaches (grid.T, grid.x1, wanted, -2e-6, 300);
%!   assert (isempty (strfind (run.message, "repel")), run.message);
%! endfor
%! for seed = [84, 166, 187, 326, 457, 630]
%!   [T, wanted] = unevenly_scaled (seed, 2 + mod (seed, 9));
%!   run = reaches (T, ones (size (wanted)), wanted, -2e-5, 5000);
%!   assert (isempty (strfind (run.message, "point repels")), run.message);
%! endfor

## Scaling neither collapses nor changes sign.
%!test
%! t = (0:4)' / 4;
%! G = exp (-(t - t') .^ 2 / 0.01);
%! a = (1:5)' / 15;
%! b = flipud (a);
%! for row = {"auto", 200; "picard", 400; "km", 800}'
%!   run = quiet_solve (@(u) a ./ (G * (b ./ (G' * u))), ones (5, 1), "Method",
%!                      row{1});
%!   assert (run.info == 1 && all (run.x > 0) && run.funcCount < row{2});
%!   assert (run.x .* (G * (b ./ (G' * run.x))), a, -1e-6);
%! endfor

## Of a continuum of fixed points, the one with what iteration conserves.
%!test
%! rand ("state", 1);
%! randn ("state", 1);
%! for trial = 1:20
%!   P = rand (12) .^ 8 + 3 * eye (12);
%!   P ./= sum (P);
%!   start = rand (12, 1) .^ 8;
%!   wanted = null (P - eye (12));
%!   wanted *= sum (start) / sum (wanted);
%!   reaches (@(x) P * x, start, wanted, -1e-6, 40);
%!   [U, S, V] = svd (randn (6, 4), "econ");
%!   reaches (@(Z) 1.5 * Z - 0.5 * Z * (Z' * Z), U * S * V' / norm (S, "fro"),
%!            U * V', 1e-6, 40);
%! endfor

## Keeping an entry positive must not add to what T conserves, however little.
%!test
%! T = @(x) [x(1) / 2; x(2) + x(1) / 2; x(3) + 0.1 * (1 - x(3) ^ 2)];
%! for mass = 10 .^ -(2:2:8)
%!   x = ikm_solve (T, [mass; 0; 0]);
%!   assert (x(1) + x(2), mass, 1e-14);
%!   assert (x(2:3), [mass; 1], -1e-6);
%! endfor

## Dykstra's projections towards the nearest correlation matrix with a fixed
## block, on the matrix Y and its correction.  The fixed entries of Y never
## change, nor do the others of Y less the correction.  One variable is nearly
## independent of the rest, so that its corrections are tiny.
%!function Z = dykstra (Z, A, fixed)
%!  R = Z(:,:,1) - Z(:,:,2);
%!  X = onto_psd (R);
%!  Z = cat (3, merge (fixed, A, X), X - R);
%!endfunction
%!test
%! for n = repmat (4:9, 1, 10)
%!   A = triu (rand (n) .^ 0.3, 1);
%!   A(1,2) /= 2;
%!   A(:,n-1:n) *= 10 ^ (-5 - 4 * rand ());
%!   A += A' + eye (n);
%!   fixed = blkdiag (ones (2), eye (n - 2)) > 0;
%!   Z = ikm_solve (@(Z) dykstra (Z, A, fixed), cat (3, A, 0 * A));
%!   assert (Z(:,:,1) - ! fixed .* Z(:,:,2), A, 1e-13);
%!   assert (onto_psd (Z(:,:,1)), Z(:,:,1), 1e-6);
%! endfor

## The benchmark's maps, among them an EM whose chol raises errors at guesses.
%!test
%! calls = right = [];
%! for problem = [basin_problems(1); basin_problems(2)]'
%!   [counts, verdicts] = compare_basin (problem, {"squarem"}, 1000);
%!   calls = [calls; counts];
%!   right = [right; verdicts];
%! endfor
%! assert (rows (right) > 50 && nnz (! right(:,1)) <= 1);
%! assert (exp (mean (log (calls(all (right, 2),:))) * [1; -1]) < 0.75);

## EM for the weights of a mixture has poles just outside its natural domain.
## With the weights negated, nothing keeps a guess from straying among them.
%!test
%! for seed = [1:8, 9, 27, 123, 183]
%!   rand ("state", seed);
%!   L = rand (30, 8) .^ 3;
%!   T = @(p) -p .* (L' * (1 ./ (L * p))) / 30;
%!   x1 = -ones (8, 1) / 8;
%!   reaches (T, x1, iterate (T, x1, 3000), 1e-4, 1500, "TolFun", 1e-9);
%! endfor

## Each entry stays between the repelling points on either side of its start.
%!test
%! rand ("state", 1);
%! strays = 0;
%! for trial = 1:600
%!   x1 = 20 * rand (randi (30), 1);
%!   a = 0.1 + 0.8 * rand ();
%!   x = ikm_solve (@(x) x + a * sin (x), x1);
%!   strays += norm (x - (x1 - mod (x1, 2 * pi) + pi)) > 1e-3;
%! endfor
%! assert (strays <= 6);

## A failure of T where iteration goes is the user's; elsewhere it is not.
%!function y = fenced (x, fence)
%!  if (x > fence)
%!    error ("test:fence", "beyond the fence");
%!  endif
%!  y = x + min (1, (9.5 - x) / 2);
%!endfunction
%!test reaches (@(x) fenced (x, 9.6), 0, 9.5, 1e-7, 60);
%!error id=test:fence ikm_solve (@(x) fenced (x, 0.5), 0);
%!error id=test:fence ikm_solve (@(x) fenced (x, 7), 0);

## However many guesses lead there, the steps of iteration catch up with them.
%!function y = walled (x)
%!  global calls;
%!  calls += 1;
%!  assert (x < 700, "beyond the wall");
%!  y = x + 1;
%!endfunction
%!test
%! global calls;
%! calls = 0;
%! fail ("ikm_solve (@walled, 0)", "beyond the wall");
%! assert (calls < 3 * 700);
%! clear -global calls;

## A plain step that leaves the domain without an error is damped.
%!test
%! T = @(x) merge (x > 0, x - 5 * log (abs (x)), NaN);
%! says (reaches (T, 3, 1, 1e-7, 20), "but not damped iteration");

## T fails wherever an epoch begins: half a step from the best point.
%!function y = holed (x, T)
%!  persistent least hole;
%!  if (! any (x))
%!    [least, hole] = deal (Inf, NaN);
%!  elseif (norm (x - hole) < 1e-14 * norm (x))
%!    error ("test:hole", "outside the domain");
%!  endif
%!  y = T (x);
%!  if (norm (x - y) < 1.0001 * least)
%!    [least, hole] = deal (min (least, norm (x - y)), (x + y) / 2);
%!  endif
%!endfunction
%!test
%! d = 1 - logspace (-4, 0, 60)';
%! reaches (@(x) holed (x, @(x) d .* x + 1), 0 * d, 1 ./ (1 - d), -1e-5, 8000,
%!          "Memory", 10);

## Six digits in every entry, by every method.
%!test
%! for method = {"auto", "anderson", "km", "halpern", "ikm", "fastkm"}
%!   reaches (@(x) [2e5; 0.99 * x(2) + 1e-3], [0; 0], [2e5; 0.1], -2e-5, 2e4,
%!            "Method", method{1});
%!   reaches (@(x) exp (-x), -20, 0.567143290409784, 1e-6, 2000, "Method",
%!            method{1});
%! endfor
%! reaches (@(x) [2e5; 0.99 * x(2) + 1e-3], [0; 0], [2e5; 0.1], -1e-6, 20);
%! reaches (@cos, 1e20, 0.739085133215161, 1e-7, 20);
%! reaches (@sin, 1, 0, 1e-6, 300);

%!test
%! randn ("state", 1);
%! rand ("state", 1);
%! for n = [3, 20, 60]
%!   wanted = logspace (-5, 5, n)' .* (1 + rand (n, 1));
%!   M = randn (n);
%!   M *= 0.9 / norm (M);
%!   d = 0.999 * rand (n, 1);
%!   for T = {@(x) wanted + d .* (x - wanted), ...
%!            @(x) wanted .* (1 + M * sin (x ./ wanted - 1))}
%!     reaches (T{1}, 0 * d, wanted, -2e-6, 300);
%!     assert (ikm_solve (T{1}, 0 * d, 300, "Method", "auto"), wanted, -2e-6);
%!   endfor
%! endfor

## Coupled entries of very different sizes make T look steep, and stall the run.
%!test
%! for seed = [1:20, 240, 336, 357, 399, 450, 708]
%!   [T, wanted] = unevenly_scaled (seed, 2 + mod (seed, 3));
%!   reaches (T, ones (size (wanted)), wanted, -2e-5, 5000);
%! endfor

## With TypicalX, a run is that on the scaled map, and its results are unscaled.
%!test
%! for trial = 1:10
%!   sizes = 10 .^ (24 * rand (10, 1) - 12);
%!   wanted = 1 + rand (10, 1);
%!   M = randn (10);
%!   scaled = @(z) wanted + 0.95 / norm (M) * M * tanh (z - wanted);
%!   T = @(x) sizes .* scaled (x ./ sizes);
%!   calls = quiet_solve (scaled, ones (10, 1)).funcCount;
%!   run = reaches (T, sizes, sizes .* wanted, -1e-6, calls + 4, "TypicalX",
%!                  sizes);
%!   assert (run.residual, norm (run.x - T (run.x)), -1e-12);
%!   tol = 1e-4 * max (sizes);
%!   run = quiet_solve (T, sizes, "TypicalX", sizes, "TolFun", tol);
%!   assert (run.info == 1 && norm (run.x - T (run.x)) <= tol);
%! endfor

## The worst case holds in the scaled norm.
%!test
%! p = ikm_problem ("shift", "Size", 400);
%! sizes = 1e3 * (1 + rand (400, 1));
%! x = ikm_solve (@(x) sizes .* p.T (x ./ sizes), sizes .* p.x1, 800, "Method",
%!                "auto", "TypicalX", sizes, "Memory", 5) ./ sizes;
%! assert (800 * norm (x - p.T (x)) < 40 * norm (p.x1));

## A slow map spreads the error of its large entries over a small one.
%!test
%! for seed = [1:4, 11, 36]
%!   randn ("state", seed);
%!   Q = 0.999 * orth (randn (70));
%!   wanted = [1e-4; randn(70, 1)(2:end)];
%!   reaches (@(x) wanted + Q * min (max (x - wanted, -1), 1), 0 * wanted,
%!            wanted, -4e-6, 20000);
%! endfor

## An entry that T computes to five digits only, and one with three.
%!test
%! run = reaches (@(x) [1; 1e-3 + 1e-8 * (0.5 - (x(2) > 1e-3))], [0; 0],
%!                [1; 1e-3], 1e-8, 1000);
%! says (run, "fewer than six digits");
%! says (quiet_solve (@(x) [1; 1e-6 + 1e-9 * (0.5 - (x(2) > 1e-6))], [0; 0]),
%!       "T is rough");

%!test
%! T = @(x) [2e5; 0.99 * x(2) + 1e-3];
%! reaches (T, [0; 0], [2e5; 1e-3], 1e-12, 4, "TolFun", 2e-3);
%! assert (quiet_solve (T, [0; 0], "Method", "km", "MaxFunEvals", 100).info, 0);
%! run = quiet_solve (@(x) [1; 0.99 * x(2) + 1e-3], [1; 0], "Method", "km",
%!                    "MaxFunEvals", 2200);
%! says (run, "entries of x are not yet accurate");
%! says (quiet_solve (@(x) [2e5; x(2) + 1e-3], [0; 0]), "no fixed point");

## TolX.
%!test
%! d = 1 - logspace (-4, -1, 50)';
%! for method = {"auto", "anderson", "halpern"}
%!   for tol = [1e-1, 1e-6]
%!     run = quiet_solve (@(x) 1 + d .* (x - 1), 0 * d, "TolFun", 1,
%!                        "TolX", tol, "Method", method{1}, "MaxFunEvals", 1e6);
%!     assert (run.info == 1 && norm (run.x - 1) <= tol);
%!   endfor
%! endfor
%! reaches (@cos, 1, 0.739085133215161, 1e-15, 80, optimset ("TolX", 1e-30));

## A sudden fall of the residual can leave the slowest direction as it was.
%!test
%! for seed = [1:20, 420, 640]
%!   rand ("state", seed);
%!   randn ("state", seed);
%!   Q = orth (randn (5));
%!   A = Q * diag (1 - logspace (-4, 0, 5)) * Q';
%!   tol = 10 ^ (-1 - 6 * rand ());
%!   run = quiet_solve (@(x) A * x, randn (5, 1), "TolFun", 1, "TolX", tol);
%!   assert (run.info == 1 && norm (run.x) <= tol);
%! endfor

## Steep maps.
%!test
%! d = linspace (-50, 0.9, 10)';
%! T = @(x) d .* x + 1 + 0.1 * sin (x);
%! reaches (T, 0 * d, iterate (T, 0 * d, 12000, 0.02), -2e-6, 150);
%! T = @(x) 1 - 50 * x ^ 3;
%! says (reaches (T, 0, iterate (T, 0, 200, 0.05), 1e-7, 30), "overshoots");
%! T = @(x) 2 - exp (x);
%! reaches (T, 40, iterate (T, 0, 50, 0.3), 1e-7, 40);
%! T = @(x) 3 - 4 * log (x);
%! reaches (T, 3, iterate (T, 3, 50, 0.2), 1e-7, 40);
%! reaches (@(x) x - 1e6 * (x - 1) - (x - 1) ^ 3, 0, 1, 1e-7, 20);
%! reaches (@(x) x - (x ^ 3 - x - 2), 1000, max (real (roots ([1, 0, -1, -2]))),
%!          1e-7, 45);

## Of a steep map's fixed points, the one that damped iteration reaches.
%!test reaches (@(x) x + 20 * x * (1 - x ^ 2), 0.01, 1, 1e-7, 40);

## Rough maps end soon, at their floor, and are not called noisy.
%!test
%! d = linspace (0, 0.9, 30)';
%! for row = {@(x) d .* x + 1 + 1e-5 * sin (1e12 * x), 1e-5;
%!            @(x) d .* x + 1 + (round (1e3 * x) / 1e3 - x)([2:end, 1]), 1e-3}'
%!   for method = {"auto", "anderson", "km"}
%!     run = quiet_solve (row{1}, 0 * d, "Method", method{1});
%!     assert (run.info, -3);
%!     says (run, "T is rough.*cannot fall");
%!     assert (run.funcCount < merge (strcmp (method, "km"), 1200, 300));
%!     assert (run.x, 1 ./ (1 - d), 30 * row{2});
%!   endfor
%! endfor

## A stall at a kink is no roughness.
%!test
%! run = quiet_solve (@(x) [-x(end); abs(x(1:end-1))] / (1 + 1e-9), (1:300)',
%!                    "Method", "halpern", "MaxFunEvals", 1500);
%! assert (isempty (strfind (run.message, "rough")));

## Affine maps, against GMRES.
%!test
%! R = exp (1i * linspace (0.02, 1, 30)');
%! reaches (@(x) R .* x + 1, 0 * R, 1 ./ (1 - R), -1e-6, 60);
%! for problem = krylov_problems (1)(2:end)'
%!   calls = count_calls (problem, {}, 3000);
%!   first = norm (problem.T (problem.x1)(:) - problem.x1(:));
%!   [~, theirs] = rival_solve ("gmres", problem.T, problem.x1, 1e-8 * first,
%!                              min (ceil (calls / 2), 300));
%!   assert (isfinite (calls) && calls <= 2 * theirs, problem.name);
%! endfor

## GMRES ends within n steps, besides its first and last residuals.
%!test
%! for n = [2, 3, 290]
%!   phases = exp (1i * logspace (-6, 0, n)');
%!   problem = struct ("T", @(x) phases .* x + 1i, "x1", zeros (n, 1));
%!   assert (count_calls (problem, {}, 600) <= 2 * (n + 2));
%! endfor
%! rand ("state", 2290);
%! randn ("state", 2290);
%! [Q, ~] = qr (randn (n));
%! b = randn (n, 1);
%! angles = 10 .^ (-6 * [1; rand(n - 1, 1)](1:2:n));
%! A = Q * expm (kron (diag (angles), [0, 1; -1, 0])) * Q';
%! problem = struct ("T", @(x) A * x + b, "x1", 0 * b);
%! assert (count_calls (problem, {}, 600) <= 2 * (n + 2));

## Maps on complex data that are linear over the reals only, or only nearby.
%!test
%! R = 0.95 * exp (1i * linspace (0.02, 3, 30)');
%! for T = {@(x) R .* conj (flipud (x)) + 1, ...
%!          @(x) (R .* x + 1) ./ max (abs (R .* x + 1) / 3, 1)}
%!   reaches (T{1}, 0 * R, iterate (T{1}, 0 * R, 1000), 1e-5, 400);
%! endfor

## Long curved valleys, whose floor the guesses keep leaving.  In the first, a
## failed guess must cut the time step down to its own length.  In the ring, a
## long one must be allowed to miss by more.
%!test
%! for j = 32:-1:1
%!   a = 10 * 30 ^ rand ();
%!   slope = @(x) 2 * ([x(1) - 1; 0] + a * (x(2) - x(1) ^ 2) * [-2 * x(1); 1]);
%!   ring = @(x) (x + x / norm (x)) / 2 + x(2) * [x(2); -x(1)] / (3 * a);
%!   calls(j,:) = [reaches(@(x) x - slope (x) / (20 * a), 2 * rand (2, 1) - 1,
%!                         [1; 1], 1e-4, 600).funcCount, ...
%!                 reaches(ring, [-1; 0.5] + randn (2, 1) / 9, [1; 0], 1e-4,
%!                         1500, "TolFun", 1e-9).funcCount];
%! endfor
%! assert (exp (mean (log (calls))) < [66, 90]);

## Plain steps end exactly on a triangular map, and guesses would spoil that.
%!test
%! for trial = 1:5
%!   targets = min ((1:300)' + randi (6, 300, 3), 301);
%!   lengths = rand (300, 3);
%!   T = @(d) min (lengths + [d; 0](targets), [], 2);
%!   plain = quiet_solve (T, zeros (300, 1), "Method", "picard");
%!   reaches (T, zeros (300, 1), plain.x, 1e-12, plain.funcCount + 3);
%! endfor

## They go on for as long as the way from x1 shows that an epoch would not gain.
%!test
%! source = randn (1500, 1);
%! reaches (@(x) [0; x(1:end-1)] + source, 0 * source, cumsum (source), 1e-5,
%!          1600, "Memory", 2);

## A projection settles entries too, but ever fewer: guesses do better.
%!test
%! d = 1 - logspace (-2, 0, 2000)';
%! wanted = randn (2000, 1);
%! reaches (@(x) max (wanted + d .* (x - wanted), -0.5), 0 * d,
%!          max (wanted, -0.5), 1e-3, 120, "TolFun", 1e-6);

## After a slow escape, no epoch goes back to the smaller residual at the start.
%!test
%! d = 1 - logspace (-4, 0, 60)';
%! T = @(x) [tanh(2 * x(1)); d .* x(2:end) + (1 - d) * x(1) ^ 2];
%! m = iterate (@(m) tanh (2 * m), 1, 100);
%! reaches (T, [1e-9; 0 * d], [m; m ^ 2 + 0 * d], 1e-4, 6000, "Memory", 10,
%!          "TolFun", 1e-10);

## A given Memory is kept.
%!test
%! shift = @(x) [-x(end); x(1:end-1)];
%! calls = @(varargin) quiet_solve (shift, eye (60, 1), varargin{:}).funcCount;
%! assert (calls () < 70 && calls ("Memory", 40) > 120);

## Proximal-gradient steps, against type-I Anderson and FISTA.
%!test
%! randn ("state", 1);
%! A = randn (50, 100);
%! b = sum (A(:,1:10), 2);
%! a = 1.8 / norm (A) ^ 2;
%! T = @(x) shrink (x - a * A' * (A * x - b), a * 1e-3 * norm (A' * b, Inf));
%! problems = proximal_problems (1)([2, 3, 5, 8]);
%! problems(end+1) = struct ("name", "", "T", T, "x1", zeros (100, 1),
%!                           "short", @(x) x + (T (x) - x) / 1.8);
%! for p = problems(:)'
%!   [calls, x] = count_calls (p, {}, 1000);
%!   assert (norm (x - p.short (x)) < 1e-7 * norm (p.short (p.x1)));
%!   for rival = {"type1", p.T; "fista", p.short}'
%!     [~, theirs] = rival_solve (rival{:}, p.x1, 1e-8 * norm (rival{2} (p.x1)),
%!                                calls / 1.4);
%!     assert (isinf (theirs), "%s: %s", p.name, rival{1});
%!   endfor
%! endfor

## Features that share a large mean leave one stiff direction, and a level
## residual.  The optimum is that of Newton's method.
%!test
%! X = 500 + randn (400, 60) .* logspace (0, 1.5, 60);
%! X .*= sign ((X - 500) * randn (60, 1) / 30 + 2 * randn (400, 1));
%! loss = @(w) mean (log1p (exp (-X * w))) + 0.005 * sumsq (w);
%! slope = @(w) 0.01 * w - X' * (1 ./ (1 + exp (X * w))) / 400;
%! best = zeros (60, 1);
%! for k = 1:20
%!   best -= (X' * (X ./ (2 + 2 * cosh (X * best))) / 400
%!            + 0.01 * eye (60)) \ slope (best);
%! endfor
%! a = 1.9 / (norm (X) ^ 2 / 1600 + 0.01);
%! w = ikm_solve (@(w) w - a * slope (w), 0 * best, 600, "Method", "auto");
%! assert (loss (w), loss (best), 1e-4);

## Kinds of problem that need a rule, and the calls that it keeps them below.
## The last column has about how many they take without it.
%!test
%! rules = {
%!   ## BFGS steps go on without epochs,
%!   "proximal", "lasso, light penalty", 3, 250, 550;
%!   ## keep the zeros of T's answers,
%!   "splitting", "NNLS, projected gradient", 12, 250, 310;
%!   ## end where T turns out not to be symmetric,
%!   "splitting", "SVM dual, Davis-Yin", 4, 400, 1000;
%!   ## and begin only when the residual falls slowly.
%!   "field", "Born series, Kerr medium", 10, 15.3, 17;
%!   ## A model error shows T not to be affine.  Where T nearly translates, an
%!   ## endless time step would stand still.
%!   "awkward", "Huber regression", 40, 235, 280;
%!   ## Secants that were wrong are trusted less,
%!   "assorted", "final size of an epidemic", 20, 25.5, 27.5;
%!   ## and the oldest of them go.
%!   "nonlinear", "H-equation", 120, 12.6, 13.3;
%!   ## What shortening a guess leaves undone is no error of the model.
%!   "estimation", "EM, mixing weights", 30, 36, 43};
%! for rule = rules'
%!   calls = typical_calls (rule{1:3});
%!   assert (calls < rule{4}, "%s: %g", rule{2}, calls);
%! endfor

## With few unknowns, least squares solves each affine piece sooner than BFGS.
## But on a lasso with many solutions it crawls, as does BFGS if its steps may
## go uphill.
%!test
%! d = 1 - logspace (-4, 0, 20)';
%! for j = 10:-1:1
%!   [wanted, A] = deal (randn (20, 1), randn (20, 40));
%!   [b, L] = deal (A * (rand (40, 1) < 0.3), norm (A) ^ 2);
%!   box = @(x) max (wanted + d .* (x - wanted), -0.5);
%!   lasso = @(x) shrink (x - 1.8 * A' * (A * x - b) / L, 0.01 / L);
%!   calls(j,:) = [quiet_solve(box, 0 * d).funcCount, ...
%!                 quiet_solve(lasso, zeros (40, 1)).funcCount];
%! endfor
%! assert (exp (mean (log (calls))) < [150, 1900]);

## Unlike guesses, BFGS steps would make positive entries negative.
%!function y = if_positive (T, x)
%!  global strays;
%!  strays += any (x < 0);
%!  y = T (x);
%!endfunction
%!test
%! global strays;
%! strays = 0;
%! d = 1 - logspace (-3, 0, 60)';
%! for trial = 1:5
%!   wanted = rand (60, 1) .^ 8;
%!   T = @(x) wanted + d .* (x - wanted) ./ (1 + (1 - d) .* x / 9);
%!   reaches (@(x) if_positive (T, x), 1 + 0 * d, wanted, 1e-3, 5000, "TolFun",
%!            1e-7);
%! endfor
%! assert (strays, 0);
%! clear -global strays;

## A BFGS step may leave the domain of T.
%!test
%! A = randn (60, 20) .* logspace (0, -1, 20);
%! c = 3 * A' * rand (60, 1);
%! slope = @(x) A' * (1 ./ realsqrt (1 - A * x)) - c;
%! run = quiet_solve (@(x) x - slope (x) / (30 * norm (A) ^ 2), zeros (20, 1));
%! assert (run.info == 1 && run.funcCount < 1000);
%! assert (norm (slope (run.x)) < 1e-5);

## Weights that die out do not block the steps of the others.
%!test
%! calls = [];
%! for trial = 1:10
%!   decay = [0.01 * rand(4, 1); 1 - logspace(-3, -1, 4)'];
%!   T = @(x) [decay(1:4) .* x(1:4) .* (1 + x(5:8));
%!             1 + decay(5:8) .* sin(x(5:8) - 1)];
%!   calls(end+1) = reaches (T, rand (8, 1), [0 0 0 0 1 1 1 1]', 1e-6,
%!                           200).funcCount;
%! endfor
%! assert (mean (calls) < 60);

## The damping suits the slope at x, not that of the first wild step, and it is
## lifted again.
%!test
%! problems = equation_problems ();
%! for row = {"variably dimensioned", 10, 90; "Broyden, banded", 100, 90}'
%!   p = problems(strcmp ({problems.name}, row{1}));
%!   run = quiet_solve (@(x) x - p.f (x), row{2} * p.x1, "TolFun", 1e-9);
%!   assert (run.info == 1 && run.funcCount < row{3}, "%d", run.funcCount);
%! endfor
