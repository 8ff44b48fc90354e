## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Two kinds of problem on which iKM loses.

horizons = [30, 100, 300, 1000, 3000];

## An exact contraction: a schedule spread over K calls wastes most of them.
T = @(x) 0.99 * x + 0.01;
contraction = ikm_compare (T, 0, horizons, "Methods", {"ikm", "km"});
[~, auto_residual, ~, output] = ikm_solve (T, 0);
auto_calls = output.funcCount;

## Noise on an easy problem: the mean of KM's iterates averages it better.
noisy = ikm_compare (ikm_problem ("shift", "Size", 8, "Noise", 1), horizons,
                     "Methods", {"ikm", "km", "km-average"},
                     "Display", "off");

table = [contraction.residual; noisy.residual];
labels = [strcat({"contraction, "}, contraction.labels);
          strcat({"noisy, "}, noisy.labels)];
printf ("%-19s%s\n", "K", sprintf (" %8d", horizons));
for i = 1:rows (table)
  printf ("%-19s%s\n", labels{i}, sprintf (" %8.1e", table(i,:)));
endfor
disp ("On an exact contraction KM gains digits steadily, and iKM does not.");
printf ("Leave K out there: ikm_solve (T, x1) reached %.0e in %d calls.\n",
        auto_residual, auto_calls);
disp ("On a small linear problem with noise, averaged KM beats iKM.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 500], "defaultaxesfontsize", 14);
look = {"Slopes", "off", "Legend", "southwest"};
ikm_plot (axes ("position", [0.11, 0.16, 0.37, 0.74]), contraction, look{:});
title ("An exact contraction");
ikm_plot (axes ("position", [0.61, 0.16, 0.37, 0.74]),
          setfield (noisy, "bound", []), look{:});
title ("A small shift, with noise");
