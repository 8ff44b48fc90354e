## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Measures ikm_solve against the plain loop on maps of a million unknowns that
## are cheap to call, so that the solver's own work counts.  Both stop at 1e-6
## of the first residual.  ROWS chooses among the maps, and further arguments
## are options for ikm_solve.

function bench_large (rows = 1:4, varargin)

  printf ("\n%-30s %6s %6s %9s %6s %10s\n", "1e6 unknowns", "calls", ...
          "plain", "seconds", "ratio", "processor");
  settle_allocator ();
  makers = {@jacobi, @page_rank, @value_iteration, @denoising};
  for row = rows
    seed_all (row);
    [name, T, x1] = makers{row} ();
    tol = 1e-6 * norm (T (x1)(:) - x1(:));
    solve = @() ikm_solve (T, x1, "TolFun", tol, varargin{:});
    [plain_seconds, plain_calls] = least_times (2, @() plain_loop (T, x1, tol));
    [seconds, x] = least_times (2, solve);
    assert (norm (T (x)(:) - x(:)) <= tol);
    [~, ~, ~, output] = solve ();
    printf ("%-30s %6d %6d %9.2f %6.2f %10.2f\n", name, output.funcCount, ...
            plain_calls, seconds(1), seconds ./ plain_seconds);
  endfor

endfunction

function calls = plain_loop (T, x, tol)
  for calls = 1:1e5
    y = T (x);
    if (sumsq (y(:) - x(:)) <= tol ^ 2)
      return;
    endif
    x = y;
  endfor
endfunction

## One implicit time step of the heat equation on a 1000 by 1000 grid.
function [name, T, x1] = jacobi ()
  name = "Jacobi sweep";
  stencil = 0.96 * [0, 1, 0; 1, 0, 1; 0, 1, 0] / 4;
  source = rand (1000);
  T = @(u) conv2 (u, stencil, "same") + source;
  x1 = zeros (1000);
endfunction

## Each page has nine links, and some pages are far more popular than others.
function [name, T, x1] = page_rank ()
  name = "PageRank";
  n = 1e6;
  targets = ceil (n * rand (9 * n, 1) .^ 2);
  links = sparse (targets, repmat ((1:n)', 9, 1), 1 / 9, n, n);
  T = @(x) 0.85 * (links * x) + 0.15 / n;
  x1 = ones (n, 1) / n;
endfunction

## An agent on a ring may stay, or pay to move to a neighbour.
function [name, T, x1] = value_iteration ()
  name = "value iteration";
  reward = rand (1e6, 1);
  neighbours = @(v) max ([v(end); v(1:end-1)], [v(2:end); v(1)]);
  T = @(v) reward + 0.95 * max (v, neighbours (v) - 0.1);
  x1 = zeros (1e6, 1);
endfunction

## Gradient steps that smooth an image, with a penalty that spares its edges.
function [name, T, x1] = denoising ()
  name = "smoothing an image";
  x1 = kron (rand (20), ones (50)) + 0.1 * randn (1000);
  pull = @(d) d ./ sqrt (1 + 4 * d .* d);
  T = @(u) u - (u - x1 - 3 * (conv2 (pull (diff (u)), [1; -1]) ...
                              + conv2 (pull (diff (u, 1, 2)), [1, -1]))) / 25;
endfunction
