## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The axes, lines and key of ikm_explore, as yet empty, above the height BOTTOM
## of WINDOW.  A redraw only changes their data, which is far quicker than a new
## plot or a legend.

function scene = explore_scene (window, bottom)

  place = @(left, low, width, height) ...
    axes ("parent", window, "position",
          [left, bottom + (1 - bottom) * low, width, (1 - bottom) * height]);
  key = place (0.01, 0.92, 0.98, 0.07);
  set (key, "xlim", [0, 4], "ylim", [-1, 1], "visible", "off");
  scene.space = place (0.08, 0.14, 0.38, 0.68);
  scene.chart = place (0.58, 0.14, 0.39, 0.68);
  set (scene.chart, "yscale", "log", "ylim", [1e-6, 10], "box", "on",
       "ytick", 10 .^ (-6:2:0), "ygrid", "on", "yminorgrid", "off",
       "yminortick", "off");
  xlabel (scene.chart, "calls k");
  ylabel (scene.chart, "true residual");
  scene.axis_labels = cell2mat (get ([scene.space, scene.chart],
                                     {"xlabel", "ylabel", "zlabel"}))(:);

  scene.methods = {"picard", "km", "km-average", "ikm"};
  widths = [1, 1.5, 3, 3];
  for i = 1:4
    [scene.labels{i}, look] = plot_method (scene.methods{i});
    pen = {"color", look.color, "linewidth", widths(i), "linejoin", "miter", ...
           "marker", "none"};
    scene.colors(i,:) = look.color;
    scene.paths(i) = line (scene.space, NaN, NaN, pen{:},
                           "tag", ["path ", scene.methods{i}]);
    scene.curves(i) = line (scene.chart, NaN, NaN, pen{:},
                            "tag", ["residual ", scene.methods{i}]);
    scene.samples(i) = line (key, i - [0.98, 0.87], [0, 0], pen{:},
                             "linewidth", 4);
    scene.entries(i) = text (key, i - 0.84, 0, "");
  endfor
  for i = 1:4
    scene.heads(i) = line (scene.space, NaN, NaN, "color", "k", "marker", "o",
                           "linestyle", "none", "markersize", 8,
                           "markerfacecolor", scene.colors(i,:));
  endfor
  scene.target = line (scene.space, 0, 0, "color", "k", "linewidth", 1.5,
                       "marker", "none");

endfunction
