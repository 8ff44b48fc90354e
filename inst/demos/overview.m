## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What the package is for: x = T (x) in few calls, whether T is exact or can
## only be sampled.

horizons = [100, 300, 1000, 3000, 10000];

lasso = ikm_problem ("lasso");
methods = {"picard", "auto"};
for i = 1:2
  [~, ~, ~, outputs{i}] = ikm_solve (lasso.T, lasso.x1, "Method", methods{i},
                                     "TolFun", 1e-10, "History", true);
  calls(i) = outputs{i}.funcCount;
endfor
sampled = ikm_compare (ikm_problem ("qlearning"), horizons, "Trials", 3,
                       "Methods", {"picard", "km-average", "ikm", "auto"},
                       "Display", "off");

printf ("An exact lasso, to 1e-10: plain iteration %d calls, auto %d.\n",
        calls);
printf ("Sampled Q-learning, true residual:\n%-16s%s\n", "K",
        sprintf (" %8d", horizons));
for i = 1:4
  printf ("%-16s%s\n", sampled.labels{i},
          sprintf (" %8.1e", sampled.residual(i,:)));
endfor
disp ("On an exact map, auto needs a fraction of plain iteration's calls.  On");
disp ("a sampled one, plain iteration stalls at the noise, and averaged KM");
disp ("below it.  iKM and auto keep gaining, with no step size to choose.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 500], "defaultaxesfontsize", 14);
ikm_plot (axes ("position", [0.11, 0.16, 0.37, 0.74]), outputs,
          "Slopes", "off", "Legend", "northeast");
set (gca (), "xscale", "linear", "xlim", [0, 1.05 * max(calls)],
     "ylim", [1e-10, 10], "ytick", 10 .^ (-9:3:0));
ylabel ("residual |x - T(x)|");
title ("T is exact: sparse regression");
ikm_plot (axes ("position", [0.61, 0.16, 0.37, 0.74]), sampled,
          "Slopes", "off", "Legend", "southwest");
ylim ([0.003, 4]);
xlabel ("calls of T");
ylabel ("true residual");
title ("T is sampled: Q-learning");
