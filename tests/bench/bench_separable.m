## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Measures "Separable" against vectorised loops that are written by hand.  All
## runs have the same TolFun, and each time is the least of three.  PARTS
## names the tables to print, and SEED draws other problems.

function bench_separable (parts = {"entries", "columns", "noisy"}, seed = 1)

  settle_allocator ();
  for part = cellstr (parts)
    seed_all (seed);
    feval (["bench_", part{1}]);
  endfor

endfunction

function bench_entries ()

  tol = 1e-12;
  printf ("\n%-22s %6s %11s %6s %9s %6s %10s\n", "1e6 entries", "calls", ...
          "Steffensen", "ratio", "seconds", "ratio", "processor");
  for f = separable_problems ("entries", 1e6)
    T = @(x) f.T (x, ":");
    solve = @(T) ikm_solve (T, f.x1, "Separable", "entries", "TolFun", tol);
    [seconds, x] = least_times (3, @() solve (T));
    [rival_seconds, ~, rival_calls] = ...
      least_times (3, @() steffensen (T, f.x1, tol));
    assert (max (abs (T (x) - x)) <= tol);
    [~, ~, ~, output] = solve (T);
    printf ("%-22s %6d %11d %6.2f %9.2f %6.2f %10.2f\n", f.name, ...
            output.funcCount, rival_calls, output.funcCount / rival_calls, ...
            seconds(1), seconds ./ rival_seconds);
  endfor

endfunction

function [x, calls] = steffensen (T, x, tol)
  for calls = 1:2:59
    y = T (x);
    change = y - x;
    if (norm (change, Inf) <= tol)
      return;
    endif
    step = change .^ 2 ./ (T (y) - y - change);
    step(! isfinite (step)) = 0;
    x -= step;
  endfor
  calls = Inf;
endfunction

function bench_columns ()

  tol = 1e-10;
  printf ("\n%-22s %6s %14s %8s %9s %6s %12s\n", "500 columns", "calls", ...
          "slowest alone", "SQUAREM", "seconds", "ratio", "in T alone");
  for f = separable_problems ("columns", 500)
    T = @(x) f.T (x, ":");
    solve = @() ikm_solve (T, f.x1, "Separable", "columns", "TolFun", tol);
    [seconds, x] = least_times (3, solve);
    [rival_seconds, ~, rival_calls] = ...
      least_times (3, @() squarem (f.T, f.x1, tol));
    assert (max (norm (T (x) - x, "columns")) <= tol);
    [~, ~, ~, output] = solve ();
    slowest = 0;
    for k = 1:500
      [~, ~, ~, alone] = ikm_solve (@(x) f.T (x, k), f.x1(:,k), "TolFun", tol);
      slowest = max (slowest, alone.funcCount);
    endfor
    [call_seconds, ~] = least_times (3, @() T (x));
    printf ("%-22s %6d %14d %8d %9.3f %6.2f %12.2f\n", f.name, ...
            output.funcCount, slowest, rival_calls, seconds(2), ...
            seconds(2) / rival_seconds(2), ...
            output.funcCount * call_seconds(2) / rival_seconds(2));
  endfor

endfunction

## SQUAREM with a step length for each column.  T gets only the columns that
## have not converged.
function [result, calls] = squarem (T, x, tol)
  [result, k, calls] = deal (x, 1:columns (x), 0);
  longest = ones (size (k));
  while (calls < 3000)
    y = T (x, k);
    r = y - x;
    calls += 1;
    going = norm (r, "columns") > tol;
    result(:,k) = x;
    if (! any (going))
      return;
    endif
    [x, y, r] = deal (x(:,going), y(:,going), r(:,going));
    [k, longest] = deal (k(going), longest(going));
    z = T (y, k);
    v = z - y - r;
    alpha = min (max (sqrt (sumsq (r) ./ sumsq (v)), 1), longest);
    longest(alpha == longest) *= 4;
    x = T (x + 2 * alpha .* r + alpha .^ 2 .* v, k);
    calls += 2;
    failed = ! all (isfinite (x) & imag (x) == 0);
    x(:,failed) = z(:,failed);
    longest(failed) = 1;
  endwhile
  calls = Inf;
endfunction

## Under noise the calls are random, so the slowest problem alone is a draw too.
function bench_noisy ()

  n = 200;
  [slope, answer] = deal (0.8 * rand (3, n), randn (3, n));
  T = @(x, k) answer(:,k) + slope(:,k) .* sin (x - answer(:,k)) ...
              + 0.02 * randn (size (x));
  printf ("\n%-22s %6s %14s %12s %12s\n", "200 noisy columns", "calls", ...
          "slowest alone", "error ratio", "bars cover");
  for goal = {{"TolFun", 0.01}, {100, "Method", "auto"}}
    [x, ~, ~, output] = ikm_solve (@(x) T (x, ":"), zeros (3, n), ...
                                   goal{1}{:}, "Separable", "columns");
    [slowest, y] = deal (0, x);
    for k = 1:n
      [y(:,k), ~, ~, alone] = ikm_solve (@(x) T (x, k), zeros (3, 1), ...
                                         goal{1}{:});
      slowest = max (slowest, alone.funcCount);
    endfor
    barred = ! isnan (output.standardError);
    printf ("%-22s %6d %14d %12.2f %12.2f\n", ...
            merge (ischar (goal{1}{1}), "TolFun 0.01", "K = 100"), ...
            output.funcCount, slowest, ...
            norm (x - answer, "fro") / norm (y - answer, "fro"), ...
            mean ((abs (x - answer) <= 2 * output.standardError)(barred)));
  endfor

endfunction
