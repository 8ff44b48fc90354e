## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The four methods of the lesson in the window of ikm_explore.  Its controls
## need the qt toolkit, which "octave" has, and "octave-cli" has not.

angle = 0.063;
K = 1000;

T = @(x) exp (1i * angle) * x;
labels = {"plain iteration", "KM", "averaged KM", "iKM"};
options = {{"Method", "picard"}, {"Method", "km"}, ...
           {"Method", "km-average"}, {}};
printf ("A rotation by %g: the residual after %d calls\n", angle, K);
for i = 1:4
  [~, residuals(i)] = ikm_solve (T, 1, K, options{i}{:}, "Display", "off");
  printf ("%-16s %8.1e\n", labels{i}, residuals(i));
endfor
disp ("Plain iteration circles, and KM nearly so.  Averaged KM and iKM both");
disp ("find the middle.  Choose the cone to tell those two apart, or the kink");
disp ("with noise.  Widen the angle, and KM beats iKM.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
window = ikm_explore ("rotation", "Angle", angle, "K", K);
if (isempty (findobj (window, "type", "uicontrol")))
  disp ("The controls need a display and the qt toolkit; this is a still");
  disp ("picture.");
endif
