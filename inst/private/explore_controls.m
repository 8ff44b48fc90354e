## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Adds the controls of ikm_explore to WINDOW, and draws RUNS in SCENE.  MAPS
## are the entries of the menu, and QUERIES says whether iKM's queries are shown
## at first.  The controls hold the settings.  The value of a slider is the
## number of its stop, and the button for new noise holds the seed.

function explore_controls (window, scene, maps, runs, settings, queries)

  add = @(style, tag, position, varargin) ...
    uicontrol (window, "style", style, "tag", tag, "units", "normalized",
               "position", position, "fontsize", 12, varargin{:});
  height = @(row) 0.265 - 0.05 * row;
  chosen = find (strcmp ({maps.name}, runs.map.name));
  ui = struct ("scene", scene, "maps", maps, "runs", runs, "shown", [],
               "asked", {{runs.map.name, settings}});
  ui.menu = add ("popupmenu", "map", [0.02, height(1), 0.14, 0.045],
                 "string", {maps.name}, "value", chosen,
                 "callback", @(varargin) change_map (window));
  redraw_window = {"callback", @(varargin) redraw (window)};
  add_box = @(tag, label, left, row, value) ...
    add ("checkbox", tag, [left, height(row), 0.145, 0.045], "value", value,
         "string", label, "backgroundcolor", "w", redraw_window{:});
  for i = 1:4
    ui.boxes(i) = add_box (scene.methods{i}, scene.labels{i}, 0.02, i + 1, 1);
  endfor
  ui.boxes(5) = add_box ("queries", scene.labels{5}, 0.18, 4, queries);
  ui.pull = add_box ("pull", "iKM's pull", 0.18, 5, settings(5));
  ui.noise = add ("pushbutton", "noise", [0.18, height(2), 0.13, 0.045],
                  "string", "New noise", "userdata", settings(6),
                  "callback", @(varargin) renew_noise (window));
  tags = {"parameter", "sigma", "K", "a", "step"};
  for i = 1:5
    ui.captions(i) = add ("text", "", [0.335, height(i), 0.155, 0.045],
                          "backgroundcolor", "w",
                          "horizontalalignment", "left");
    ui.sliders(i) = add ("slider", tags{i},
                         [0.49, height(i), merge(i < 5, 0.48, 0.39), 0.04],
                         redraw_window{:});
  endfor
  ui.button = add ("pushbutton", "play", [0.89, height(5), 0.08, 0.045],
                   "string", "Play", "callback", @(varargin) play (window));

  ## A drag would also turn the flat axes; see fit_to_map.
  for ax = [scene.key, scene.chart]
    addlistener (ax, "view", @(ax, ~) set (ax, "view", [0, 90]));
  endfor

  stops = explore_stops (ui.maps(chosen));
  for i = 1:4
    move_to (ui.sliders(i), stops{i}, settings(i));
  endfor
  move_to (ui.sliders(5), 1:settings(3), settings(3));
  set (window, "userdata", ui);
  fit_to_map (window, ui, runs.map);
  redraw (window);

endfunction

## Gives SLIDER these STOPS, and moves it to the one nearest to VALUE.
function move_to (slider, stops, value)
  [~, nearest] = min (abs (stops - value));
  count = numel (stops);
  set (slider, "min", 0, "value", 1);
  set (slider, "min", 1, "max", count, "value", nearest, "userdata", stops,
       "sliderstep", [1, ceil(count / 12)] / (count - 1));
endfunction

function value = stop_of (slider)
  value = get (slider, "userdata")(round (get (slider, "value")));
endfunction

function change_map (window)
  ui = get (window, "userdata");
  map = ui.maps(get (ui.menu, "value"));
  stops = explore_stops (map);
  move_to (ui.sliders(1), stops{1}, map.start (stop_of (ui.sliders(3))));
  set (ui.sliders(2), "userdata", stops{2});
  fit_to_map (window, ui, map);
  redraw (window);
endfunction

## The window has no toolbar, so dragging turns a plot of three dimensions.
function fit_to_map (window, ui, map)
  set ([ui.captions(1), ui.sliders(1)],
       "visible", merge (isempty (map.option), "off", "on"));
  rotate3d (window, merge (map.unknowns >= 3, "on", "off"));
endfunction

function renew_noise (window)
  button = get (window, "userdata").noise;
  set (button, "userdata", mod (get (button, "userdata") + 1, 2 ^ 32));
  redraw (window);
endfunction

## A drag queues many calls, of which all but the first find nothing new.
function redraw (window)
  ui = get (window, "userdata");
  map = ui.maps(get (ui.menu, "value"));
  settings = [arrayfun(@stop_of, ui.sliders(1:4)), get(ui.pull, "value"), ...
              get(ui.noise, "userdata")];
  shown = arrayfun (@(box) get (box, "value") != 0, ui.boxes);
  shown(5) &= shown(4);
  rerun = ! isequal ({map.name, settings}, ui.asked);
  if (rerun)
    ui.asked = {map.name, settings};
    ui.runs = explore_runs (map, settings);
  endif
  last = get (ui.sliders(5), "max");
  if (last != settings(3))
    move_to (ui.sliders(5), 1:settings(3),
             stop_of (ui.sliders(5)) * settings(3) / last);
  endif
  k = stop_of (ui.sliders(5));
  reframe = rerun || ! isequal (shown, ui.shown);
  if (reframe || k != ui.k)
    explore_draw (ui.scene, ui.runs, shown, k, reframe);
    names = {lower(map.option), "noise σ", "calls K", "iKM's a", "step k"};
    values = [ui.runs.settings(1:4), k];
    for i = 1:5
      caption = sprintf ("%s = %.5g", names{i}, values(i));
      if (! strcmp (caption, get (ui.captions(i), "string")))
        set (ui.captions(i), "string", caption);
      endif
    endfor
    [ui.shown, ui.k] = deal (shown, k);
    set (window, "userdata", ui);
  endif
endfunction

## The other callbacks run during the pauses, and so does a second press, which
## stops the first.  A long run takes several steps to a frame.
function play (window)
  ui = get (window, "userdata");
  playing = @() (ishghandle (ui.button)
                 && strcmp (get (ui.button, "string"), "Pause"));
  if (playing ())
    set (ui.button, "string", "Play");
    return;
  endif
  slider = ui.sliders(5);
  at_end = @() stop_of (slider) == get (slider, "max");
  unwind_protect
    set (ui.button, "string", "Pause");
    if (at_end ())
      set (slider, "value", 1);
    endif
    while (playing () && ! at_end ())
      started = tic ();
      K = get (slider, "max");
      set (slider, "value", min (K, stop_of (slider) + ceil (K / 125)));
      redraw (window);
      drawnow ();
      pause (max (0.01, 0.08 - toc (started)));
    endwhile
  unwind_protect_cleanup
    if (playing ())
      set (ui.button, "string", "Play");
    endif
  end_unwind_protect
endfunction
