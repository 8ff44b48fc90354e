## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints what Fast KM's defaults are chosen from: K * residual / D on the worst
## plane rotation, and the geometric mean of the share of the first residual
## that is left on the problems of call_problems.

function bench_fastkm (K = 1000)

  turn = exp (1i * logspace (-4, log10 (pi), 2000)');
  problems = call_problems (1);
  printf ("%8s %9s %15s %11s\n", "Damping", "StepSize", "worst rotation",
          "share left");
  for damping = [2.2, 3, 5, 10, 30]
    for step_size = [0.5, 1]
      solve = @(T, x1) ikm_solve (T, x1, K, "Method", "fastkm", "Display",
                                  "off",
                                  "Damping", damping, "StepSize", step_size);
      x = solve (@(x) turn .* x, ones (size (turn)));
      residual = @(p, x) norm ((x - p.T (x))(:));
      shares = arrayfun (@(p) residual (p, solve (p.T, p.x1)) / residual (p,
                                                                          p.x1),
                         problems);
      printf ("%8g %9g %15.1f %11.1e\n", damping, step_size,
              K * max (abs (x - turn .* x)),
              exp (mean (log (max (shares, 1e-12)))));
    endfor
  endfor

endfunction
