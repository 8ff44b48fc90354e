## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Total-variation denoising of Octave's penny, through a noisy oracle.

K = 1000;
sigma = 10;

p = ikm_problem ("tv", "Noise", sigma);
error_of = @(u) sqrt (meansq (u(:) - p.data.clean(:)));
labels = {"KM", "iKM", "averaged KM"};
methods = {"km", "ikm", "km"};
for i = 1:3
  randn ("state", 1);
  started = tic ();
  [x, residuals(i), ~, output] = ikm_solve (p.oracle, p.x1, K, "Exact", p.T,
                                            "Method", methods{i},
                                            "Average", i == 3);
  [seconds(i), calls(i)] = deal (toc (started), output.funcCount);
  pictures{i} = p.solution (x);
  errors(i) = error_of (pictures{i});
endfor
error_before = error_of (p.data.image);

printf ("Denoising the penny: %d unknowns, oracle noise sigma = %g\n",
        numel (p.x1), sigma);
printf ("%-14s%s\n", "", sprintf (" %12s", labels{:}));
printf ("%-14s%s\n", "calls", sprintf (" %12d", calls));
printf ("%-14s%s\n", "time (s)", sprintf (" %12.2f", seconds));
printf ("%-14s%s\n", "true residual", sprintf (" %12.4f", residuals));
printf ("%-14s%s   (%.4f before)\n", "pixel error", sprintf (" %12.4f", errors),
        error_before);
disp ("KM's residual stays near the oracle's noise, and leaves a grain.");
disp ("Averaging removes the grain, but this map has kinks: iKM's residual is");
disp ("half of averaged KM's, though the eye can hardly tell them apart.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 350], "defaultaxesfontsize", 14,
        "defaulttextfontsize", 14,
        "defaulttexthorizontalalignment", "center");
order = [1, 3, 2];
shown = [{p.data.image}, pictures(order)];
titles = [{"before"}, labels(order)];
for i = 1:4
  axes ("position", [(i - 1) / 4 + 0.005, 0.115, 0.24, 0.755]);
  imagesc (shown{i}, [0, 1]);
  axis ("image", "off");
  title (titles{i});
  if (i > 1)
    text (0.5, -0.07, sprintf ("residual %.2f", residuals(order(i-1))),
          "units", "normalized");
  endif
endfor
colormap (gray (256));
