## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes the empty axes, lines and key of ikm_explore, above the height BOTTOM
## of WINDOW.  A redraw only changes their data, which is far quicker than a new
## plot or legend.  Lines 1 to 4 are the methods, and line 5 is iKM's queries.

function scene = explore_scene (window, bottom)

  place = @(left, low, width, height) ...
    axes ("parent", window, "position",
          [left, bottom + (1 - bottom) * low, width, (1 - bottom) * height]);
  scene.key = key = place (0.01, 0.92, 0.98, 0.07);
  set (key, "xlim", [0, 1], "ylim", [-1, 1], "visible", "off");
  scene.space = place (0.08, 0.14, 0.38, 0.68);
  scene.chart = place (0.58, 0.14, 0.39, 0.68);
  set (scene.chart, "yscale", "log", "ylim", [1e-6, 10], "box", "on",
       "ygrid", "on", "yminorgrid", "off", "yminortick", "off");
  xlabel (scene.chart, "calls k");
  scene.axis_labels = cell2mat (get ([scene.space, scene.chart],
                                     {"xlabel", "ylabel", "zlabel"}))(:);

  scene.methods = {"picard", "km", "km-average", "ikm", "queries"};
  for i = 1:4
    [scene.labels{i}, look] = plot_method (scene.methods{i});
    scene.colors(i,:) = look.color;
  endfor
  scene.labels{5} = "iKM's queries";
  scene.colors(5,:) = 0.45 * look.color + 0.55;
  widths = [1, 1.5, 3, 3, 1.5];
  lefts = [0, 0.24, 0.39, 0.625, 0.85];
  for i = [1, 2, 5, 3, 4]
    pen = {"color", scene.colors(i,:), "linewidth", widths(i), ...
           "linejoin", "miter", "marker", "none"};
    scene.paths(i) = line (scene.space, NaN, NaN, pen{:},
                           "tag", ["path ", scene.methods{i}]);
    if (i < 5)
      scene.curves(i) = line (scene.chart, NaN, NaN, pen{:},
                              "tag", ["residual ", scene.methods{i}]);
    endif
    scene.samples(i) = line (key, lefts(i) + [0.003, 0.023], [0, 0], pen{:},
                             "linewidth", 4);
    scene.entries(i) = text (key, lefts(i) + 0.03, 0, scene.labels{i});
  endfor
  for i = [1, 2, 5, 3, 4]
    scene.heads(i) = line (scene.space, NaN, NaN, "color", "k", "marker", "o",
                           "linestyle", "none", "markersize", 8,
                           "markerfacecolor", scene.colors(i,:));
  endfor
  scene.target = line (scene.space, 0, 0, "color", "k", "linewidth", 1.5,
                       "marker", "none");

endfunction
