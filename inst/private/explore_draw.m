## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Shows in SCENE the first k steps of RUNS, for the methods that are SHOWN.
## With FRAME false, the axes stay as the last call left them.

function explore_draw (scene, runs, shown, k, frame = true)

  ## Otherwise each change to a line would lay out the labels again.
  modes = {"positionmode", "rotationmode"};
  set (scene.axis_labels, modes, {"manual", "manual"});
  lay_out = onCleanup (@() set (scene.axis_labels, modes, {"auto", "auto"}));

  points = cellfun (@(x) coordinates (x, runs.map.unknowns), runs.paths,
                    "UniformOutput", false);
  if (frame)
    frame_axes (scene, runs, vertcat (points{shown}));
    ## The two that scatter are pale, so that the others show through.
    pale = 0.6 * (runs.settings(2) > 0);
    for i = 1:2
      set ([scene.paths(i), scene.curves(i)],
           "color", pale + (1 - pale) * scene.colors(i,:));
    endfor
  endif
  few = unique (round (linspace (1, k, 500)));
  along = few;
  if (runs.map.unknowns > 1)
    ## Skipping more than a small turn would draw a circle as a star.
    stride = max (1, floor (min (k / 1000, 0.15 / runs.settings(1))));
    along = [1:stride:k-1, k];
  endif
  for i = 1:4
    visible = {"visible", merge(shown(i), "on", "off")};
    set (scene.paths(i), line_data (points{i}(along,:)){:}, visible{:});
    set (scene.heads(i), line_data (points{i}(k,:)){:}, visible{:});
    ## A log axis has no place for 0.
    set (scene.curves(i), "xdata", few,
         "ydata", max (runs.residuals(few,i), 1e-30), visible{:});
    set (scene.samples(i), visible{:});
    set (scene.entries(i), visible{:}, "string",
         sprintf ("%s: %.2g", scene.labels{i}, runs.residuals(k,i)));
  endfor

endfunction

## One unknown is drawn against k.
function points = coordinates (x, unknowns)
  if (unknowns == 1)
    points = [(1:rows (x))', x];
  else
    points = real ([x(:,1), imag(x(:,1)), x(:,2:end)]);
  endif
endfunction

function pairs = line_data (points)
  pairs = [{"xdata", "ydata", "zdata"}; [num2cell(points, 1), {[]}](1:3)];
endfunction

## Limits move in steps, which steadies the picture and spares a new layout.
function limit = coarse (extent)
  limit = 2 ^ (ceil (2 * log2 (extent)) / 2);
endfunction

function limits = span (values)
  extent = 1.1 * coarse (max (abs (values)) / 1.1);
  limits = extent / 8 * [min(floor (8 * min (values) / extent), -1), 8];
endfunction

function frame_axes (scene, runs, points)
  [ax, map, K] = deal (scene.space, runs.map, runs.settings(3));
  set (scene.chart, "xlim", [0, K]);
  set (get (scene.chart, "title"), "string",
       sprintf ("\\sigma = %g, K = %d, a = %.3g", runs.settings(2:4)));
  set (get (ax, "title"), "string",
       sprintf ("%s, %s %.3g", map.name, lower (map.option), runs.settings(1)));
  if (isempty (points))
    points = [1, 1, 1](1:max (map.unknowns, 2));
  endif
  if (map.unknowns == 1)
    set (ax, "xlim", [0, K], "ylim", span ([points(:,2); 1]));
    target = [0, 0; K, 0];
  else
    reach = 1.2 * coarse (max (abs ([points(:,1:2)(:); 1])) / 1.2);
    set (ax, "xlim", [-reach, reach], "ylim", [-reach, reach]);
    target = reach / 15 * [-1, 0, 0; 1, 0, 0; NaN, NaN, NaN; 0, -1, 0; 0, 1, 0];
    target = target(:,1:map.unknowns);
  endif
  set (scene.target, line_data (target){:});
  if (map.unknowns == 3)
    set (ax, "zlim", span (points(:,3)));
  endif
  ## Only a new map resets the view, which the user may have turned.
  if (! isequal (get (ax, "userdata"), map.unknowns))
    set (ax, "userdata", map.unknowns,
         "view", merge (map.unknowns == 3, [-30, 18], [0, 90]),
         "box", merge (map.unknowns == 3, "off", "on"),
         "plotboxaspectratio", [merge(map.unknowns == 1, 1.3, 1), 1, 1]);
    labels = {"calls k", "x", ""; "x(1)", "x(2)", ""; "x(1)", "x(2)", "x(3)"};
    set ([get(ax, {"xlabel", "ylabel", "zlabel"}){:}], {"string"},
         labels(map.unknowns,:)');
  endif
endfunction
