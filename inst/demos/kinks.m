## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Two maps with the same fixed point 0, the same steepness and the same noise.
## One is a straight line, and the other has a kink.  Each entry of x is a run
## of its own.

sigma = 1;
horizons = [100, 300, 1000, 3000, 10000];
runs = 400;

maps = {@(x) 0.8 * x, @(x) 0.8 * abs (x)};
titles = {"A line: T(x) = 0.8 x", "A kink: T(x) = 0.8 |x|"};
methods = {"ikm"; "km"; "km-average"};
labels = {"iKM"; "KM"; "averaged KM"};
options = {{}, {"Method", "km"}, {"Method", "km-average"}};
randn ("state", 1);
for m = 1:2
  T = maps{m};
  noisy = @(x) T (x) + sigma * randn (runs, 1);
  for i = 1:3
    for j = 1:numel (horizons)
      x = ikm_solve (noisy, ones (runs, 1), horizons(j), options{i}{:});
      residuals{m}(i,j) = sqrt (meansq (x - T (x)));
    endfor
    [offsets(i,m), scatters(i,m)] = deal (mean (x), std (x));
  endfor
  printf ("%s\n%-12s%s %8s %8s\n", titles{m}, "K", sprintf (" %7d", horizons),
          "mean x", "scatter");
  for i = 1:3
    printf ("%-12s%s %8.3f %8.3f\n", labels{i},
            sprintf (" %7.4f", residuals{m}(i,:)), offsets(i,m), scatters(i,m));
  endfor
endfor
disp ("KM's iterates scatter.  On the line they scatter around 0, and in the");
disp ("long run their average wins.  The kink folds the scatter to one side,");
disp ("so they scatter around the wrong point, and no average mends that.");
disp ("iKM lets its scatter die away, and the offset goes with it.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 500], "defaultaxesfontsize", 14);
for m = 1:2
  ikm_plot (axes ("position", [0.5 * m - 0.39, 0.16, 0.37, 0.74]),
            struct ("methods", {methods}, "horizons", horizons,
                    "residual", residuals{m}, "lower", residuals{m},
                    "upper", residuals{m}, "bound", []),
            "Slopes", "off", "Legend", merge (m == 1, "southwest", "off"));
  ylim ([0.005, 1]);
  title (titles{m});
endfor
