## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Total-variation denoising of Octave's penny, through a noisy oracle.

K = 1000;
sigma = 4;

p = ikm_problem ("tv", "Noise", sigma);
error_of = @(u) sqrt (meansq (u(:) - p.data.clean(:)));
methods = {"km", "ikm"};
for i = 1:2
  randn ("state", 1);
  started = tic ();
  [x, residuals(i), ~, output] = ikm_solve (p.oracle, p.x1, K, "Exact", p.T,
                                            "Method", methods{i});
  [seconds(i), calls(i)] = deal (toc (started), output.funcCount);
  pictures{i} = p.solution (x);
  errors(i) = error_of (pictures{i});
endfor
error_before = error_of (p.data.image);

printf ("Denoising the penny: %d unknowns, oracle noise sigma = %g\n",
        numel (p.x1), sigma);
printf ("%-16s %10s %10s\n", "", "KM", "iKM");
printf ("%-16s %10d %10d\n", "calls", calls);
printf ("%-16s %10.2f %10.2f\n", "time (s)", seconds);
printf ("%-16s %10.4f %10.4f\n", "true residual", residuals);
printf ("%-16s %10.4f %10.4f   (%.4f before)\n", "pixel error", errors,
        error_before);
disp ("At the same cost, KM's residual stays near the oracle's noise and");
disp ("leaves a grain.  iKM's is several times smaller, and its picture is");
disp ("the cleaner one.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 960, 380], "defaultaxesfontsize", 14);
pictures = [{p.data.image}, pictures];
titles = {"before", "KM", "iKM"};
for i = 1:3
  axes ("position", [(i - 1) / 3 + 0.01, 0.02, 0.313, 0.82]);
  imagesc (pictures{i}, [0, 1]);
  axis ("image", "off");
  title (titles{i});
endfor
colormap (gray (256));
