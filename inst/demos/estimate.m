## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## One noisy run, with its estimated residual beside the true residual.

K = 3000;
T = @(x) 0.8 * abs (x);
noisy = @(x) T (x) + 0.1 * randn (50, 1);

randn ("state", 1);
[~, sample, ~, seen] = ikm_solve (noisy, ones (50, 1), K, "History", true);
randn ("state", 1);
[~, residual, ~, truth] = ikm_solve (noisy, ones (50, 1), K, "History", true,
                                     "Exact", T);

printf ("%-22s %6.3f\n", "residual of one call", sample, "noise sigma",
        seen.sigma, "estimated residual", seen.residualEstimate,
        "true residual", residual);
disp ("One call shows only the noise, however good x is.  The estimate pools");
disp ("many calls, and so can follow the true residual far below the noise.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 560], "defaultaxesfontsize", 14,
        "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08]);
ikm_plot ({seen, truth}, "Labels", {"iKM", "true residual"}, "Slopes", "off");
set (gca (), "xscale", "linear", "xlim", [0, K], "ylim", [0.01, 3]);
