## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## One model in full: the residual after K calls, against the angle of a plane
## rotation.  Each entry of x is a plane of its own, as a complex number.

K = 1000;
angles = logspace (-3.5, log10 (pi), 3000)';

methods = {"km"; "km-average"; "ikm"};
labels = {"KM"; "averaged KM"; "iKM"};
options = {{"Method", "km"}, {"Method", "km-average"}, {}};
turn = exp (1i * angles);
T = @(x) turn .* x;
printf ("%-12s %12s %14s   after %d calls\n", "", "worst angle", "its residual",
        K);
for i = 1:3
  x = ikm_solve (T, ones (size (angles)), K, options{i}{:}, "Display", "off");
  residuals(i,:) = abs (x - T (x));
  [peaks(i), at] = max (residuals(i,:));
  worst(i) = angles(at);
  printf ("%-12s %12.4f %14.4f\n", labels{i}, worst(i), peaks(i));
endfor
disp ("A tiny angle leaves a tiny residual whatever one does, and KM soon");
disp ("damps a wide one.  Its peak lies between, at 2/sqrt (K).  Averaging");
disp ("and iKM both cut that peak off, at an angle of the order of 1/K.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 560], "defaultaxesfontsize", 14,
        "defaulttextfontsize", 14,
        "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08]);
curves = ikm_plot (struct ("methods", {methods}, "horizons", angles',
                           "residual", residuals, "lower", residuals,
                           "upper", residuals, "bound", []),
                   "Slopes", "off", "Legend", "off");
set (curves, "linestyle", "-");
set (curves(2), "linewidth", 1.5);
start = line (angles, abs (1 - turn), "color", [0.45, 0.45, 0.45],
              "linestyle", ":", "linewidth", 2.5);
line (worst(1), peaks(1), "color", "k", "marker", "o", "markerfacecolor", "k",
      "markersize", 5);
legend ([start; curves], [{"at the start"}; labels], "location", "northwest");
legend ("boxoff");
text (1.3 * worst(1), 1.2 * peaks(1), "KM's peak, at \\theta = 2/\\surdK");
axis ([angles([1, end])', 1e-4, 0.2]);
xlabel ("angle \\theta of the rotation");
ylabel (sprintf ("residual after K = %d calls", K));
