## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## iKM with a bias that decays, and with one that stays.  Each entry of x is a
## run of its own, on a rotation of the complex plane.

level = 0.1;
decay = 1 / 2;  # The decaying bias is level / k^decay.
sigma = 0.01;
runs = 50;
horizons = [30, 100, 300, 1000, 3000, 10000];
late = horizons >= 1000;  # Shorter runs are still forgetting their start.

turn = exp (1i);
spread = sigma * [1; 1i] / sqrt (2);
labels = {"no bias"; "decaying bias"; "constant bias"};
biases = {@(k) 0, @(k) level / k ^ decay, @(k) level};
randn ("state", 1);
printf ("%-14s%s %6s\n", "K", sprintf (" %8d", horizons), "slope");
for i = 1:3
  biased = @(x, k) turn * x + randn (runs, 2) * spread + biases{i} (k);
  for j = 1:numel (horizons)
    x = ikm_solve (biased, ones (runs, 1), horizons(j), "PassIteration", true,
                   "Display", "off");
    residuals(i,j) = sqrt (meansq (x - turn * x));
  endfor
  slopes(i) = polyfit (log (horizons(late)), log (residuals(i,late)), 1)(1);
  printf ("%-14s%s %6.2f\n", labels{i}, sprintf (" %8.1e", residuals(i,:)),
          slopes(i));
endfor
printf ("The slopes are fitted from K = %d on.\n", min (horizons(late)));
disp ("If the bias decays, the residual keeps falling.  A bias that stays");
disp ("moves the fixed point, and the residual stops at the size of the bias.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 560], "defaultaxesfontsize", 14,
        "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08]);
ikm_plot (struct ("methods", {labels}, "horizons", horizons, "bound", [],
                  "residual", residuals, "lower", residuals,
                  "upper", residuals), "Slopes", -decay);
title (sprintf ("iKM on a plane rotation, with a bias that starts at %g",
                level));
