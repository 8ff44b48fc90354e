## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Adds the menu, boxes, sliders and button of ikm_explore to WINDOW, and draws
## SCENE for the map numbered CHOSEN and the SETTINGS of explore_runs.  The
## controls hold the settings: a slider's value is the number of its stop.

function explore_controls (window, scene, chosen, settings)

  add = @(style, tag, position, varargin) ...
    uicontrol (window, "style", style, "tag", tag, "units", "normalized",
               "position", position, "fontsize", 12, varargin{:});
  height = @(row) 0.265 - 0.05 * row;
  ui = struct ("scene", scene, "maps", explore_maps (), "runs", [],
               "shown", []);
  ui.menu = add ("popupmenu", "map", [0.02, height(1), 0.19, 0.045],
                 "string", {ui.maps.name}, "value", chosen,
                 "callback", @(varargin) change_map (window));
  redraw_window = {"callback", @(varargin) redraw (window)};
  for i = 1:4
    ui.boxes(i) = add ("checkbox", scene.methods{i},
                       [0.02, height(i + 1), 0.19, 0.045], "value", 1,
                       "string", scene.labels{i}, "backgroundcolor", "w",
                       redraw_window{:});
  endfor
  tags = {"parameter", "sigma", "K", "a", "step"};
  for i = 1:5
    ui.captions(i) = add ("text", "", [0.24, height(i), 0.15, 0.045],
                          "backgroundcolor", "w",
                          "horizontalalignment", "left");
    ui.sliders(i) = add ("slider", tags{i},
                         [0.39, height(i), merge(i < 5, 0.58, 0.47), 0.04],
                         redraw_window{:});
  endfor
  ui.button = add ("pushbutton", "play", [0.87, height(5), 0.1, 0.045],
                   "string", "Play", "callback", @(varargin) play (window));

  stops = explore_stops (ui.maps(chosen));
  for i = 1:4
    move_to (ui.sliders(i), stops{i}, settings(i));
  endfor
  move_to (ui.sliders(5), 1:settings(3), settings(3));
  set (window, "userdata", ui);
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
  move_to (ui.sliders(1), explore_stops (map){1},
           map.start (stop_of (ui.sliders(3))));
  redraw (window);
endfunction

## A drag queues many calls, of which all but the first find nothing new.
function redraw (window)
  ui = get (window, "userdata");
  map = ui.maps(get (ui.menu, "value"));
  settings = arrayfun (@stop_of, ui.sliders(1:4));
  shown = arrayfun (@(box) get (box, "value") != 0, ui.boxes);
  rerun = isempty (ui.runs) || ! isequal ({map.name, settings}, ui.asked);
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
    values = [ui.runs.settings, k];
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
