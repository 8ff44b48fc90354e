## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Draws the first k steps of RUNS in SCENE, for the five lines that are SHOWN.
## If FRAME is false, the axes stay as the last call left them.

function explore_draw (scene, runs, shown, k, frame = true)

  ## Otherwise each change to a line would lay out the labels again.
  modes = {"positionmode", "rotationmode"};
  set (scene.axis_labels, modes, {"manual", "manual"});
  lay_out = onCleanup (@() set (scene.axis_labels, modes, {"auto", "auto"}));

  points = cellfun (@(x) coordinates (x, runs.map), runs.paths,
                    "UniformOutput", false);
  if (frame)
    frame_axes (scene, runs, vertcat (points{shown}));
    ## The two methods that scatter are pale, so that the others show through.
    pale = 0.6 * (runs.settings(2) > 0);
    for i = 1:2
      set ([scene.paths(i), scene.curves(i)],
           "color", pale + (1 - pale) * scene.colors(i,:));
    endfor
  endif
  few = unique (round (linspace (1, k, 500)));
  along = few;
  if (runs.map.unknowns > 1 && isempty (runs.map.option))
    along = 1:k;
  elseif (runs.map.unknowns > 1)
    ## Skipping more than a small turn would draw a circle as a star.
    stride = max (1, floor (min (k / 1000, 0.15 / runs.settings(1))));
    along = [1:stride:k-1, k];
  endif
  labels = scene.labels;
  labels{4} = merge (runs.settings(5), "iKM", "iKM, no pull");
  for i = 1:5
    visible = {"visible", merge(shown(i), "on", "off")};
    set (scene.paths(i), line_data (points{i}(along,:)){:}, visible{:});
    set (scene.heads(i), line_data (points{i}(k,:)){:}, visible{:});
    set ([scene.samples(i), scene.entries(i)], visible{:});
    if (i < 5)
      ## A log axis has no place for 0.
      residuals = runs.residuals(few,i);
      residuals(residuals < 1e-30 * runs.map.scale) = 1e-30 * runs.map.scale;
      set (scene.curves(i), "xdata", few, "ydata", residuals, visible{:});
      set (scene.entries(i), "string",
           sprintf ("%s: %.2g", labels{i}, runs.residuals(k,i)));
    endif
  endfor

endfunction

## One unknown is drawn against k, and of many unknowns the first three are
## drawn.  A run that diverges is drawn only while it is near.
function points = coordinates (x, map)
  if (columns (x) < map.unknowns)
    x = [real(x(:,1)), imag(x(:,1)), real(x(:,2:end))];
  endif
  points = x(:,1:min (end, 3));
  far = abs (points - map.centre(1:columns (points))) > 1e3 * map.scale;
  points(any (far, 2),:) = NaN;
  if (map.unknowns == 1)
    points = [(1:rows (x))', points];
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
  limits = extent / 8 * [min(floor (8 * min (values) / extent), -1), ...
                         max(ceil (8.4 * max (values) / extent), 1)];
endfunction

function frame_axes (scene, runs, points)
  [ax, map, K] = deal (scene.space, runs.map, runs.settings(3));
  unit = 10 ^ round (log10 (map.scale));
  set (scene.chart, "xlim", [0, K], "ylim", unit * [1e-6, 10],
       "ytick", unit * 10 .^ (-6:2:0));
  set (get (scene.chart, "title"), "string",
       sprintf ("\\sigma = %g, K = %d, a = %.3g", runs.settings(2:4)));
  heading = map.name;
  if (! isempty (map.option))
    heading = sprintf ("%s, %s %.3g", map.name, lower (map.option),
                       runs.settings(1));
  endif
  set (get (ax, "title"), "string", heading);

  drawn = min (map.unknowns, 3);
  [centre, scale] = deal (map.centre(1:drawn), map.scale);
  offsets = zeros (1, drawn);
  if (! isempty (points))
    offsets = (points(:,end-drawn+1:end) - centre) / scale;
  endif
  if (drawn == 1)
    set (ax, "xlim", [0, K], "ylim", centre + scale * span ([offsets; 0.1]));
    target = [0, centre; K, centre];
  else
    reach = scale * 1.2 * coarse (max (abs ([offsets(:,1:2)(:); 1])) / 1.2);
    set (ax, "xlim", centre(1) + [-reach, reach],
         "ylim", centre(2) + [-reach, reach]);
    cross = [-1, 0, 0; 1, 0, 0; NaN, NaN, NaN; 0, -1, 0; 0, 1, 0];
    target = centre + reach / 15 * cross(:,1:drawn);
  endif
  set (scene.target, line_data (target){:},
       "visible", merge (map.is_centre_fixed, "on", "off"));
  if (drawn == 3)
    set (ax, "zlim", centre(3) + scale * span ([offsets(:,3); 1e-3]));
  endif
  ## Only a new map resets the view, which the user may have turned.
  if (! strcmp (get (ax, "userdata"), map.name))
    set (ax, "userdata", map.name,
         "view", merge (drawn == 3, [-30, 18], [0, 90]),
         "box", merge (drawn == 3, "off", "on"),
         "plotboxaspectratio", [merge(drawn == 1, 1.3, 1), 1, 1]);
    labels = {"calls k", "x", ""; map.labels{1:2}, ""; map.labels{:}};
    set ([get(ax, {"xlabel", "ylabel", "zlabel"}){:}], {"string"},
         labels(drawn,:)');
    set (get (scene.chart, "ylabel"), "string", map.measure);
  endif
endfunction
