## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What inertia adds to averaging.  T turns x(1:2) a little, and lifts x(3) onto
## a cone whose tip is the fixed point.  A rate is a worst case, so each horizon
## K has its own cone.

horizons = [100, 300, 1000, 3000, 10000];
drawn = 1000;  # the K whose paths are drawn

labels = {"KM"; "averaged KM"; "iKM"; "iKM, no pull"};
for j = 1:numel (horizons)
  K = horizons(j);
  p = ikm_problem ("cone", "Horizon", K);
  ## This alpha keeps iKM's steps and its running mean, and cancels the pull.
  s = loose = ikm_schedule (K);
  loose.alpha = s.beta .* (1 ./ (1 + s.beta([2:K, K])) - s.lambda) ...
                ./ (1 - s.lambda);
  options = {{"Method", "km"}, {"Method", "km-average"}, {}, ...
             {"Schedule", loose}};
  for i = 1:4
    [x, residuals(i,j), ~, output] = ikm_solve (p.T, p.x1, K, options{i}{:},
                                                "KeepIterates", K == drawn);
    if (K == drawn)
      [paths{i}, answers(:,i)] = deal (output.history.x, x);
    endif
  endfor
endfor
printf ("%-13s%s\n", "K", sprintf (" %8d", horizons));
for i = 1:4
  printf ("%-13s%s\n", labels{i}, sprintf (" %8.1e", residuals(i,:)));
endfor
bound = ikm_bound (horizons, [], 1);
printf ("%-13s%s\n", "iKM bound", sprintf (" %8.1e", bound));
disp ("KM circles on the cone, and the middle of a circle lies on the axis,");
disp ("above the tip.  iKM pulls its queries towards their own mean, so the");
disp ("circle itself shrinks.  Without that pull it is no better than");
disp ("averaged KM.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1200, 460], "defaultaxesfontsize", 14,
        "defaulttextfontsize", 14);
curves = ikm_plot (axes ("position", [0.71, 0.17, 0.275, 0.72]),
                   struct ("methods", {labels}, "horizons", horizons,
                           "residual", residuals, "lower", residuals,
                           "upper", residuals, "bound", bound),
                   "Slopes", "off", "Legend", "southwest");
ylim ([1e-5, 0.2]);
title ("Each K on its own cone");
colors = get (curves, "color");

## Seen from a little above.  The cone is very flat, so its height is stretched.
top = ikm_problem ("cone", "Horizon", drawn).T ([1; 0; 0])(3);
seen = @(x) num2cell ([1, 0, 0; 0, 0.35, 2 / top] * x, 2);
draw = @(x, varargin) line (seen (x){:}, varargin{:});
note = @(x, words) text (seen (x){:}, words, "horizontalalignment", "center");
rim = [cos(0:pi/60:2*pi); sin(0:pi/60:2*pi); repmat(top, 1, 121)];
ribs = kron (rim(:,1:10:120), [0, 1, NaN]);
moves = [zeros(3, 1), diff(paths{3}, 1, 2)];
queries = paths{3} + ikm_schedule (drawn).beta' .* moves;
titles = {"KM, and its average (dot)", "iKM, and its queries (pale)"};
for i = 1:2
  axes ("position", [0.31 * i - 0.305, 0.02, 0.3, 0.87], "visible", "off",
        "xlim", [-1.1, 1.2], "ylim", [-0.3, 2.4]);
  draw ([ribs, rim], "color", [0.75, 0.75, 0.75]);
  if (i == 1)
    draw (paths{1}, "color", colors{1}, "linewidth", 2.5);
  else
    draw (queries, "color", (colors{3} + 1) / 2, "linewidth", 2.5);
    draw (paths{3}, "color", colors{3}, "linewidth", 3.5);
  endif
  draw ([0; 0; 0], "color", "k", "marker", "+", "markersize", 8);
  draw (answers(:,i+1), "color", "k", "marker", "o", "markersize", 7,
        "markerfacecolor", colors{i+1});
  note ([0; 0; -0.09 * top], "fixed point");
  note ([1; 0; -0.09 * top], "start");
  set (note ([0; 0; 1.29 * top], titles{i}), "fontweight", "bold");
endfor
