## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The final residual against the horizon K, for an exact operator.  A rate is a
## worst case, so T rotates many planes at once, each by its own angle, and the
## worst plane counts.

horizons = [10, 30, 100, 300, 1000, 3000, 10000];
angles = logspace (-4, log10 (pi), 400)';

turn = exp (1i * angles);
T = @(x) turn .* x;
x1 = ones (size (angles));
methods = {"ikm"; "km"; "fastkm"; "halpern"; "km-average"};
labels = {"iKM"; "KM"; "Fast KM"; "Halpern"; "averaged KM"};
options = {{"ikm"}, {"km"}, {"fastkm"}, {"halpern"}, {"km-average"}};
for i = 1:numel (methods)
  for j = 1:numel (horizons)
    x = ikm_solve (T, x1, horizons(j), "Method", options{i}{:});
    worst(i,j) = max (abs (x - T (x)));
  endfor
  slopes(i) = polyfit (log (horizons(3:end)), log (worst(i,3:end)), 1)(1);
endfor
bound = ikm_bound (horizons, [], 1);

printf ("%-12s%s %6s\n", "K", sprintf (" %8d", horizons), "slope");
for i = 1:numel (methods)
  printf ("%-12s%s %6.2f\n", labels{i}, sprintf (" %8.1e", worst(i,:)),
          slopes(i));
endfor
printf ("%-12s%s\n", "iKM bound", sprintf (" %8.1e", bound));
disp ("KM falls as 1/sqrt (K), and the others as 1/K; averaged KM does so");
disp ("because the map is linear.  iKM stays just under its bound.  KM is");
disp ("ahead of it in the shortest runs, and without noise Halpern is ahead");
disp ("of it throughout.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 560], "defaultaxesfontsize", 14,
        "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08]);
ikm_plot (struct ("methods", {methods}, "horizons", horizons, "residual", worst,
                  "lower", worst, "upper", worst, "bound", bound),
          "Slopes", "off");
title ("The worst plane rotation, without noise");
