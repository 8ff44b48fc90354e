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
                     "Methods", {"ikm", "km", "km-average"});

table = [contraction.residual; noisy.residual];
labels = {"contraction, ikm", "contraction, km", "noisy, ikm", "noisy, km", ...
          "noisy, km-average"};
printf ("%-18s%s\n", "K", sprintf (" %8d", horizons));
for i = 1:rows (table)
  printf ("%-18s%s\n", labels{i}, sprintf (" %8.1e", table(i,:)));
endfor
disp ("On an exact contraction KM gains digits steadily, and iKM does not.");
printf ("Leave K out there: ikm_solve (T, x1) reached %.0e in %d calls.\n",
        auto_residual, auto_calls);
disp ("On an easy noisy problem, averaged KM beats iKM.  Its options are");
disp ("\"Method\", \"km\", \"Average\", true.  iKM's merit is its guarantee");
disp ("for every nonexpansive T.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 760], "defaultaxesfontsize", 14);
ikm_plot (subplot (2, 1, 1), contraction);
title ("An exact contraction");
ikm_plot (subplot (2, 1, 2), noisy);
title ("A small shift, with noise");
