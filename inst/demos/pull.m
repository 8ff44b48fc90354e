## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What inertia does under noise.  iKM runs on a slow, noisy rotation, without
## its pull and with it.  Each entry of x is a run of its own, as a complex
## number.

angle = 0.02;
sigma = 0.3;
K = 10000;
runs = 100;

turn = exp (1i * angle);
noisy = @(z) turn * z + randn (runs, 2) * [1; 1i] * sigma / sqrt (2);
s = ikm_schedule (K);
labels = {"without the pull", "with the pull"};
printf ("%-17s %14s %14s   (root mean squares of %d runs)\n", "",
        "final distance", "true residual", runs);
for pull = [0, 1]
  randn ("state", 1);
  x = z = ones (runs, 1);
  [iterates, queries] = deal (ones (runs, K));
  for k = 2:K
    step = (1 + s.beta(k)) * s.lambda(k-1);
    z += step * (noisy (z) - z) + pull * (x - z) / s.beta(k);
    x += (z - x) / (1 + s.beta(k));
    iterates(:,k) = x;
    queries(:,k) = z;
  endfor
  [~, order] = sort (abs (x));
  typical = order(ceil (runs / 2));
  paths{pull+1} = [iterates(typical,:); queries(typical,:)].';
  answers(:,pull+1) = x;
  residuals(pull+1) = sqrt (meansq (x - turn * x));
  printf ("%-17s %14.2f %14.3f\n", labels{pull+1}, sqrt (meansq (x)),
          residuals(pull+1));
endfor
clear iterates queries;
disp ("A slow rotation hardly damps an error, so the errors add up and carry");
disp ("the queries far out.  When the step dies away, the queries stop where");
disp ("they are.  The pull draws them in towards their mean before that.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 520], "defaultaxesfontsize", 14);
reach = 1.05 * max (abs ([paths{1}(:); answers(:)]));
blue = [0, 114, 178] / 255;
for i = 1:2
  axes ("position", [0.49 * i - 0.39, 0.15, 0.38, 0.76], "box", "on",
        "xlim", [-reach, reach], "ylim", [-reach, reach]);
  draw = @(x, varargin) line (real (x), imag (x), varargin{:});
  h = [draw(paths{i}(1:4:end,2), "color", 0.45 * blue + 0.55,
            "linewidth", 1);
       draw(paths{i}(1:4:end,1), "color", blue, "linewidth", 3);
       draw(answers(:,i), "color", "k", "linestyle", "none", "marker", "o",
            "markersize", 2, "markerfacecolor", "k")];
  title (sprintf ("iKM %s: residual %.3f", labels{i}, residuals(i)));
  xlabel ("real part of x");
  if (i == 1)
    ylabel ("imaginary part of x");
  endif
endfor
legend (h, {"queries of a typical run", "its iterates", ...
            sprintf("answers of %d runs", runs)}, "location", "northeast");
legend ("boxoff");
