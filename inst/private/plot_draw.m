## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Draws what plot_chart describes, and returns the handles of the named lines.

function h = plot_draw (ax, chart)

  is_log = strcmp (chart.yscale, "log");
  fresh = isempty (get (ax, "children"));
  curves = chart.curves;

  h = zeros (0, 1);
  for i = 1:numel (curves)
    [label, looks(i)] = next_look (ax, curves(i));
    curves(i).label = [curves(i).symbol, plot_text(ax, label)];
    h(end+1,1) = draw_curve (ax, curves(i), looks(i), is_log);
  endfor
  if (! isempty (chart.bound))
    h(end+1,1) = draw_guide (ax, chart.bound.x, chart.bound.y,
                             chart.bound.label, "-");
  endif
  x = [curves.x];
  if (fresh && ! isempty (x))
    h = [h; draw_slopes(ax, x, drawable ([curves.y], is_log), chart.slopes)];
  endif
  noisy = ! cellfun ("isempty", {curves.estimate});
  h = [h; draw_estimates(ax, curves(noisy), looks(noisy))];

  set (ax, "xscale", chart.xscale, "yscale", chart.yscale, "box", "on");
  if (strcmp (chart.xscale, "log") && fresh && ! isempty (x))
    set (ax, "xlim", [min(x) / 1.2, max(x) * 1.2]);
  endif
  xlabel (ax, chart.xlabel);
  ylabel (ax, chart.ylabel);

endfunction

## A log axis warns about zeros; a gap is the honest way to show them.
function y = drawable (y, is_log = true)
  y(! isfinite (y) | (is_log & y <= 0)) = NaN;
endfunction

## A method has its own look, and other curves get colours that no method has.
## The dash and the marker change if a curve in AX would look the same in grey.
function [label, look] = next_look (ax, curve)
  spare = [30, 40, 100; 175, 50, 200; 0, 135, 145; 110, 75, 60;
           120, 130, 220] / 255;
  drawn = findobj (ax, "tag", "ikm curve");
  [label, look] = plot_method (curve.label);
  if (isempty (look) || ! isempty (curve.symbol))
    look = struct ("color", spare(1 + mod (numel (drawn), rows (spare)),:),
                   "linestyle", "-", "marker", "o");
  endif
  taken = @(property) arrayfun (@(h) {get(h, property)}, drawn);
  if (! isempty (drawn)
      && any (strcmp (taken ("linestyle"), look.linestyle)
              & ismember (taken ("marker"), {look.marker, "none"})))
    look.linestyle = least_used ({"-", "--", "-.", ":"}, taken ("linestyle"));
    look.marker = least_used (num2cell ("os^dvx+"),
                              [taken("marker"); {look.marker}]);
  endif
endfunction

function choice = least_used (choices, taken)
  [~, at] = min (cellfun (@(choice) nnz (strcmp (choice, taken)), choices));
  choice = choices{at};
endfunction

function h = draw_curve (ax, curve, look, is_log)
  y = drawable (curve.y, is_log);
  if (any (curve.high > curve.low))
    ends = drawable ([max(curve.low, y / 10); curve.high; NaN(size (y))]);
    line (ax, repmat (curve.x, 3, 1)(:), ends(:), "color", look.color,
          "linewidth", 1);
  endif
  if (isempty (curve.estimate))
    h = draw_bold (ax, curve.x, y, curve.label, look);
  else
    h = line (ax, curve.x, y, "color", 0.3 * look.color + 0.7, "linewidth", 1,
              "tag", "ikm curve",
              "displayname", [curve.label, ", single calls"]);
  endif
endfunction

function h = draw_bold (ax, x, y, label, look)
  dense = numel (x) > 30;
  crowded = numel (findobj (ax, "tag", "ikm curve")) >= 4;
  ## Gnuplot draws markers larger than the other toolkits do.
  marker_size = merge (strcmp (graphics_toolkit (), "gnuplot"), 5, 8);
  ## Dots are faint on a projector, so they are drawn wider.
  h = plot_line (ax, x, y, "color", look.color, "linestyle", look.linestyle,
                 "linewidth", merge (strcmp (look.linestyle, ":"), 3.5, 2.5),
                 "marker", merge (dense, "none", look.marker),
                 "markersize", marker_size, "tag", "ikm curve",
                 "displayname", label);
  ## Beyond four curves the dashes repeat, so a few markers must tell them
  ## apart.
  if (dense && crowded)
    few = round (linspace (1, numel (y), 12));
    line (ax, x(few), y(few), "color", look.color, "linestyle", "none",
          "linewidth", 2.5, "marker", look.marker, "markersize", marker_size);
  endif
endfunction

function h = draw_guide (ax, x, y, label, dash)
  h = line (ax, x, drawable (y), "displayname", label, "linestyle", dash,
            "color", [0.45, 0.45, 0.45],
            "linewidth", merge (strcmp (dash, ":"), 2.5, 1.5));
endfunction

## The slopes start below the first points, where they cross the fewest curves.
function h = draw_slopes (ax, x, y, slopes)
  h = zeros (0, 1);
  ends = [min(x), max(x)];
  if (any (isfinite (y)) && ends(1) < ends(2))
    start = min ([y(x == ends(1)), max(y)]) / 2;
    for i = 1:numel (slopes)
      h(i,1) = draw_guide (ax, ends, start * (ends / ends(1)) .^ slopes(i),
                           ["slope ", strtrim(rats (slopes(i)))],
                           merge (mod (i, 2) == 1, "--", ":"));
    endfor
  endif
endfunction

## The estimates are drawn last, so that no band of single calls hides them.
function h = draw_estimates (ax, curves, looks)
  h = zeros (numel (curves), 2);
  for i = 1:numel (curves)
    h(i,1) = draw_bold (ax, curves(i).x, drawable (curves(i).estimate),
                        [curves(i).label, ", estimate"], looks(i));
  endfor
  for i = 1:numel (curves)
    h(i,2) = draw_guide (ax, curves(i).x, curves(i).sigma,
                         merge (i == 1, "noise \\sigma", ""), "-.");
    set (h(i,2), "color", "k", "linewidth", 2);
  endfor
  h = h(:);
endfunction
