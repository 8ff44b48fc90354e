## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Picard, KM and iKM on a rotation of the plane about the fixed point 0.

angle = 0.15;
K = 300;

p = ikm_problem ("rotation", "Angle", angle);
names = {"Picard", "KM", "iKM"};
options = {{"Method", "km", "Relaxation", 1}, {"Method", "km"}, {}};
printf ("%-8s %16s %10s\n", "", "distance from 0", "residual");
for i = 1:3
  [x, residuals(i), ~, output] = ikm_solve (p.T, p.x1, K, options{i}{:},
                                            "KeepIterates", true);
  points{i} = output.history.x;
  distances(i) = norm (x);
  printf ("%-8s %16.4f %10.2e\n", names{i}, distances(i), residuals(i));
endfor
disp ("Picard circles for ever.  KM cuts each chord in half, and spirals in");
disp ("slowly.  iKM calls T ahead of itself, and closes in with no turn");
disp ("around it.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
window = figure ("position", [100, 100, 1100, 400], "defaultaxesfontsize", 14);
for i = 1:3
  axes ("position", [0.32 * i - 0.23, 0.19, 0.23, 0.68]);
  plot (0, 0, "k+", 1, 0, "ko", "markersize", 6);
  trails(i) = line (1, 0, "color", [0, 0.45, 0.7], "linewidth", 2,
                    "marker", "none");
  axis ([-1.1, 1.1, -1.1, 1.1], "square");
  set (gca (), "xtick", -1:1, "ytick", -1:1);
  title (names{i});
  xlabel ("x_1");
  ylabel ("x_2");
endfor
frames = merge (strcmp (get (window, "visible"), "on"), 40, 1);
for k = round (linspace (2, K, frames))
  for i = 1:3
    set (trails(i), "xdata", points{i}(1,1:k), "ydata", points{i}(2,1:k));
  endfor
  pause (0.05);
endfor
