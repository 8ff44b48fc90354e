## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Draws what chart_of describes, and returns the handles of the legend's lines.

function [h, ax] = plot_draw (ax, chart, legend_location)

  if (isempty (ax))
    ax = newplot ();
  else
    previous = get (0, "currentfigure");
    window = ancestor (ax, "figure");
    previous_axes = get (window, "currentaxes");
    restore = onCleanup (@() make_current (previous, window, previous_axes));
    newplot (ax);
  endif
  is_log = strcmp (chart.yscale, "log");
  fresh = isempty (get (ax, "children"));
  drawn = numel (findobj (ax, "tag", "ikm curve"));

  h = zeros (0, 1);
  for i = 1:numel (chart.curves)
    h(end+1,1) = draw_curve (ax, chart.curves(i), drawn + i, is_log);
  endfor
  guide = @(x, y, label, varargin) line (ax, x, y, "displayname", label,
                                         varargin{:});
  if (! isempty (chart.bound))
    h(end+1,1) = guide (chart.bound.x, drawable (chart.bound.y, true),
                        chart.bound.label, "color", "k", "linewidth", 1);
  endif
  [x, y] = deal ([chart.curves.x], drawable ([chart.curves.y], is_log));
  if (chart.slopes && fresh && any (isfinite (y)) && min (x) < max (x))
    ## From below the first points, where they cross the fewest curves.
    ends = [min(x), max(x)];
    start = min ([y(x == ends(1)), max(y)]) / 2;
    grey = {"color", [0.45, 0.45, 0.45], "linewidth", 1.5};
    h(end+1,1) = guide (ends, start * sqrt (ends(1) ./ ends), "slope -1/2",
                        grey{:}, "linestyle", "--");
    h(end+1,1) = guide (ends, start * ends(1) ./ ends, "slope -1", grey{:},
                        "linestyle", ":", "linewidth", 2.5);
  endif

  set (ax, "xscale", chart.xscale, "yscale", chart.yscale, "box", "on");
  if (chart.slopes && fresh && ! isempty (x))
    set (ax, "xlim", [min(x) / 1.2, max(x) * 1.2]);
  endif
  xlabel (ax, chart.xlabel);
  ylabel (ax, chart.ylabel);
  if (! strcmpi (legend_location, "off"))
    entries = flipud (findobj (ax, "type", "line", "-not", "displayname", ""));
    legend (ax, entries, cellstr (get (entries, "displayname")),
            "location", legend_location);
    legend (ax, "boxoff");
  endif

endfunction

function make_current (figure_handle, window, axes_handle)
  set (window, "currentaxes", axes_handle);
  set (0, "currentfigure", figure_handle);
endfunction

## A log axis warns about zeros; a gap is the honest way to show them.
function y = drawable (y, is_log)
  y(! isfinite (y) | (is_log & y <= 0)) = NaN;
endfunction

function h = draw_curve (ax, curve, index, is_log)
  ## The palette of Okabe and Ito, for the colour-blind.
  colours = [0, 114, 178; 213, 94, 0; 0, 158, 115; 204, 121, 167; 230, 159, 0;
             86, 180, 233; 0, 0, 0] / 255;
  dashes = {"-", "--", "-.", ":"};
  markers = {"o", "s", "^", "d", "v", "x", "+"};
  colour = colours(1 + mod (index - 1, rows (colours)),:);
  marker = markers{1 + mod(index - 1, numel (markers))};
  dash = dashes{1 + mod(index - 1, numel (dashes))};
  dense = numel (curve.x) > 30;
  y = drawable (curve.y, is_log);
  look = {"color", colour, "markersize", 5, "linewidth", 2.5};

  if (any (curve.high > curve.low))
    ends = drawable ([max(curve.low, y / 10); curve.high; NaN(size (y))],
                     is_log);
    line (ax, repmat (curve.x, 3, 1)(:), ends(:), "color", colour,
          "linewidth", 1);
  endif
  ## Dots are faint on a projector, so they are drawn wider.
  h = line (ax, curve.x, y, look{:}, "tag", "ikm curve", "linestyle", dash,
            "linewidth", merge (strcmp (dash, ":"), 3.5, 2.5),
            "marker", merge (dense, "none", marker),
            "displayname", curve.label);
  ## Beyond four curves the dashes repeat, so a few markers must tell them
  ## apart.
  if (dense && index > numel (dashes))
    few = round (linspace (1, numel (y), 12));
    line (ax, curve.x(few), y(few), look{:}, "linestyle", "none",
          "marker", marker);
  endif
endfunction
