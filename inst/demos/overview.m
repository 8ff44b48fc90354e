## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## KM against iKM under noise: their paths on a rotation, and their residuals on
## a problem of reinforcement learning.

K = 1000;
horizons = [100, 300, 1000, 3000, 10000];

rotation = ikm_problem ("rotation", "Angle", 0.2, "Noise", 0.1);
methods = {"km", "ikm"};
for i = 1:2
  randn ("state", 1);
  [~, residuals(i), ~, outputs{i}] = ikm_solve (rotation.oracle, rotation.x1, K,
                                                "Method", methods{i},
                                                "Exact", rotation.T,
                                                "KeepIterates", true);
endfor
sampled = ikm_compare (ikm_problem ("qlearning"), horizons, "Trials", 3,
                       "Methods", {"km", "km-average", "ikm", "auto"},
                       "Display", "off");

printf ("A noisy rotation, true residual after %d calls: KM %.4f, iKM %.4f\n",
        K, residuals);
printf ("Sampled Q-learning, true residual:\n%-16s%s\n", "K",
        sprintf (" %8d", horizons));
for i = 1:4
  printf ("%-16s%s\n", sampled.labels{i},
          sprintf (" %8.1e", sampled.residual(i,:)));
endfor
disp ("Under noise KM never settles, and on Q-learning even its average");
disp ("stalls.  iKM and auto keep gaining, with no step size to choose.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 500], "defaultaxesfontsize", 14);
paths = ikm_plot (axes ("position", [0.1, 0.16, 0.35, 0.74]), outputs,
                  "Show", "path", "Legend", "off");
set (paths, {"linestyle", "linewidth"}, {"-", 1; "-", 4});
mark = @(x, varargin) line (x, 0, "color", "k", "linestyle", "none",
                            "linewidth", 2, "markersize", 7, varargin{:});
marks = [mark(1, "marker", "o"); mark(0, "marker", "+")];
legend ([paths; marks], {"KM", "iKM", "start", "fixed point"},
        "location", "northwest");
legend ("boxoff");
axis ([-2.1, 1.7, -1.4, 2.4]);
title (sprintf ("%d calls of a noisy rotation", K));
ikm_plot (axes ("position", [0.61, 0.16, 0.37, 0.74]), sampled,
          "Slopes", "off", "Legend", "southwest");
ylim ([0.003, 4]);
xlabel ("calls of T");
ylabel ("true residual |x - T(x)|");
title ("Q-learning from samples");
