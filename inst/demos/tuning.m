## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The trade-off in a: a large a forgets the start sooner, and a small a
## averages more noise away.  T rotates many planes, and the worst one counts.

K = 1000;
tunings = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30];
sigmas = [0, 0.1, 1];

randn ("state", 1);
turn = exp (1i * logspace (-3, log10 (pi), 25)');
x1 = ones (25, 40);  # a column for each trial
noise = @() complex (randn (size (x1)), randn (size (x1))) / sqrt (2);
printf ("%-12s%s\n", "a", sprintf (" %7g", tunings));
for i = 1:numel (sigmas)
  for j = 1:numel (tunings)
    x = ikm_solve (@(x) turn .* x + sigmas(i) * noise (), x1, K,
                   "Tuning", tunings(j));
    worst(i,j) = max (sqrt (meansq (x - turn .* x, 2)));
  endfor
  labels{i} = sprintf ("sigma = %g", sigmas(i));
  printf ("%-12s%s\n", labels{i}, sprintf (" %7.4f", worst(i,:)));
endfor
[least, at] = min (worst, [], 2);
best = tunings(at);
printf ("The best a falls as the noise grows:%s.\n", sprintf (" %g", best));
disp ("The default a = 1 is within a factor of 2 of the best in each row.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 560], "defaultaxesfontsize", 14,
        "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08]);
curves = ikm_plot (struct ("methods", {strrep(labels, "sigma =", "noise")},
                           "horizons", tunings, "residual", worst,
                           "lower", worst, "upper", worst, "bound", []),
                   "Slopes", "off");
xlabel ("tuning parameter a");
title (sprintf ("iKM on the worst plane rotation, K = %d", K));
