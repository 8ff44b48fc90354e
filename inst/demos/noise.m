## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The final residual against the horizon K, when each call of T is noisy.

sigma = 0.1;
horizons = [30, 100, 300, 1000, 3000, 10000];

p = ikm_problem ("rotation", "Angle", 1, "Noise", sigma);
methods = {"ikm", "km", "halpern", "km-sqrt", "km-average"};
results = ikm_compare (p, horizons, "Methods", methods, "Trials", 10,
                       "Display", "off");

printf ("%-14s%s %6s\n", "K", sprintf (" %8d", horizons), "slope");
for i = 1:numel (methods)
  printf ("%-14s%s %6.2f\n", results.labels{i},
          sprintf (" %8.1e", results.residual(i,:)), results.slope(i));
endfor
printf ("%-14s%s\n", "iKM bound", sprintf (" %8.1e", results.bound));
disp ("KM levels off near the noise, and Halpern blows up.  iKM keeps");
disp ("falling, under its bound.  Small-step KM, with lambda = 1/sqrt (K),");
disp ("falls more slowly.  Averaged KM does best, because this map is linear:");
disp ("see the demo \"kinks\".");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 560], "defaultaxesfontsize", 14,
        "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08]);
ikm_plot (setfield (results, "bound", []), "Slopes", "off");
title (sprintf ("A plane rotation, with noise \\sigma = %g", sigma));
