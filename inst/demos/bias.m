## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## iKM with a bias that decays as 1/sqrt (k), and with one that stays.  Each
## entry of x is a run of its own, on a rotation of the complex plane.

level = 0.1;
sigma = 0.01;
runs = 50;
horizons = [30, 100, 300, 1000, 3000, 10000];

turn = exp (1i);
spread = sigma * [1; 1i] / sqrt (2);
labels = {"no bias"; "decaying bias"; "constant bias"};
biases = {@(k) 0, @(k) level / sqrt (k), @(k) level};
randn ("state", 1);
printf ("%-14s%s %6s\n", "K", sprintf (" %8d", horizons), "slope");
for i = 1:3
  biased = @(x, k) turn * x + randn (runs, 2) * spread + biases{i} (k);
  for j = 1:numel (horizons)
    x = ikm_solve (biased, ones (runs, 1), horizons(j), "PassIteration", true,
                   "Display", "off");
    residuals(i,j) = sqrt (meansq (x - turn * x));
  endfor
  slopes(i) = polyfit (log (horizons), log (residuals(i,:)), 1)(1);
  printf ("%-14s%s %6.2f\n", labels{i}, sprintf (" %8.1e", residuals(i,:)),
          slopes(i));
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
                  "residual", residuals, "lower", residuals,
                  "upper", residuals), "Slopes", -1/2);
title (sprintf ("iKM on a plane rotation, with a bias that starts at %g",
                level));
