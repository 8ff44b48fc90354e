## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The final residual against the horizon K, when each call of T is noisy.
## Each entry of x is a run of its own, on a rotation of the complex plane.

angle = 1;
sigma = 0.1;
runs = 50;
horizons = [30, 100, 300, 1000, 3000, 10000];

turn = exp (1i * angle);
spread = sigma * [1; 1i] / sqrt (2);
noisy = @(x) turn * x + randn (runs, 2) * spread;
typical = @(x) sqrt (meansq (x - turn * x));
methods = {"ikm", "km", "halpern", "km-sqrt", "km-average"};
results = ikm_compare (noisy, ones (runs, 1), horizons, "Methods", methods,
                       "Measure", typical, "Trials", 1, "Display", "off");
bound = ikm_bound (horizons, [], 1, sigma);

printf ("%-14s%s %6s\n", "K", sprintf (" %8d", horizons), "slope");
for i = 1:numel (methods)
  printf ("%-14s%s %6.2f\n", results.labels{i},
          sprintf (" %8.1e", results.residual(i,:)), results.slope(i));
endfor
printf ("%-14s%s\n", "iKM bound", sprintf (" %8.1e", bound));
changes = results.residual(:,end) ./ results.residual(:,end-2);
trends = {"falls", "levels off", "grows"}(lookup ([0, 0.7, 1.4], changes));
printf ("From K = %d to K = %d:\n", horizons([end-2, end]));
printf ("  the residual of %s %s\n", [results.labels'; trends]{:});
[~, best] = min (results.residual(:,end));
printf ("At K = %d, %s has the smallest residual.\n", horizons(end),
        results.labels{best});

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 560], "defaultaxesfontsize", 14,
        "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08]);
ikm_plot (results, "Slopes", "off");
ylabel ("true residual");
title (sprintf ("A plane rotation, with noise \\sigma = %g", sigma));
