## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## iKM with a bias that decays as 1/sqrt (k), and with one that stays.

level = 0.1;
horizons = [30, 100, 300, 1000, 3000, 10000];

labels = {"no bias"; "decaying bias"; "constant bias"};
biases = {0, @(k) level / sqrt (k), level};
printf ("%-14s%s %6s\n", "K", sprintf (" %8d", horizons), "slope");
for i = 1:3
  p = ikm_problem ("rotation", "Angle", 1, "Noise", 0.01, "Bias", biases{i});
  runs(i) = ikm_compare (p, horizons, "Methods", "ikm", "Trials", 8,
                         "Display", "off");
  printf ("%-14s%s %6.2f\n", labels{i}, sprintf (" %8.1e", runs(i).residual),
          runs(i).slope);
endfor
disp ("A bias that decays as 1/sqrt (k) is outlived: the residual keeps");
disp ("falling.  A bias that stays moves the fixed point, and the residual");
disp ("stops at its size.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 560], "defaultaxesfontsize", 14,
        "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08]);
ikm_plot (struct ("methods", {labels}, "horizons", horizons, "bound", [],
                  "residual", vertcat (runs.residual),
                  "lower", vertcat (runs.lower),
                  "upper", vertcat (runs.upper)), "Slopes", -1/2);
title (sprintf ("iKM on a plane rotation, with a bias that starts at %g",
                level));
