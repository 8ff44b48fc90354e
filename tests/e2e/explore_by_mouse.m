## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Works the window of ikm_demo ("explore") with xdotool, on an X display of its
## own, and checks what each control does.

function explore_by_mouse ()

  graphics_toolkit qt;
  ## The size of a figure that has just been closed must not reach the window.
  for i = 1:2
    figure ();
    plot (1:3);
    drawnow ();
    close ();
  endfor
  window = ikm_demo ("explore").window;
  part = @(tag) findobj (window, "tag", tag);
  curve = @(method) get (part (["residual ", method]), "ydata");
  curves = @() cellfun (curve, {"km", "ikm"}, "UniformOutput", false);
  origin = find_canvas (window);
  ## If Octave's idea of the height is wrong, some controls are out of sight.
  [~, geometry] = system ("xdotool search --name explore getwindowgeometry");
  assert (get (window, "position")(3:4), [1100, 680]);
  assert (! isempty (strfind (geometry, "1100x680")), geometry);
  click = @(tag, share) click_on (origin, part (tag), share);
  click ("picard", 0.05);
  wait_until (@() strcmp (get (part ("path picard"), "visible"), "off"));

  ## The arrow at either end of a slider moves it by one stop.
  for tag = {"sigma", "parameter", "K", "a"}
    before = curves ();
    click (tag{1}, 0.99);
    wait_until (@() ! isequal (curve ("ikm"), before{2}));
    assert (isequal (curve ("km"), before{1}), strcmp (tag{1}, "a"));
    if (! strcmp (tag{1}, "sigma"))
      click (tag{1}, 0.01);
      wait_until (@() isequal (curves (), before));
    endif
  endfor
  ## The pull changes iKM alone, and new noise changes every method.
  before = curves ();
  click ("pull", 0.05);
  wait_until (@() ! isequal (curve ("ikm"), before{2}));
  assert (curve ("km"), before{1});
  click ("noise", 0.5);
  wait_until (@() ! isequal (curve ("km"), before{1}));
  click ("queries", 0.05);
  wait_until (@() strcmp (get (part ("path queries"), "visible"), "off"));
  click ("sigma", 0.01);
  wait_until (@() get (part ("sigma"), "value") == 1);

  click ("map", 0.5);
  pause (0.5);
  xdotool ("mousemove_relative 0 25 sleep 0.3 click 1");
  p = ikm_problem ("cone", "Horizon", 1000);
  [~, expected] = ikm_solve (p.T, p.x1, 1000, "Method", "km");
  wait_until (@() abs (curve ("km")(end) / expected - 1) < 0.01);
  assert (! isempty (get (part ("path ikm"), "zdata")));

  ## A drag turns the cone, but not the chart beside it.
  plots = [get([part("residual km"), part("path km")], "parent"){:}];
  views = get (plots, "view");
  drag = " mousedown 1 sleep 0.2 mousemove_relative 30 30 sleep 0.2 mouseup 1 ";
  xdotool ([move_to(origin, plots(1), 0.5), drag, ...
            move_to(origin, plots(2), 0.5), drag]);
  wait_until (@() ! isequal (get (plots(2), "view"), views{2}));
  pause (1);
  assert (get (plots(1), "view"), views{1});

  ## Play keeps Octave busy, so the second press is ordered with the first.
  steps = @() get (part ("residual ikm"), "xdata")(end);
  stopped = @() strcmp (get (part ("play"), "string"), "Play");
  click_on (origin, part ("play"), 0.5, "sleep 1.5 click 1");
  wait_until (@() stopped () && steps () < 1000);
  assert (steps () > 1);
  paused_at = steps ();
  click ("step", 0.99);
  wait_until (@() steps () == paused_at + 1);
  set (part ("step"), "value", 950);
  click ("play", 0.5);
  wait_until (@() stopped () && steps () == 1000);

  ## Closing the window ends a run that is playing.
  set (part ("km"), "callback", @(varargin) close (window));
  click_on (origin, part ("play"), 0.5,
            ["sleep 0.5 ", move_to(origin, part ("km"), 0.05), " click 1"]);
  wait_until (@() ! ishghandle (window));
  disp ("all controls work");

endfunction

function xdotool (words)
  system (["xdotool ", words], false, "async");
endfunction

function words = move_to (origin, control, share)
  box = getpixelposition (control);
  words = sprintf ("mousemove %d %d",
                   round (origin(1) + box(1) + share * box(3)),
                   round (origin(2) - box(2) - box(4) / 2));
endfunction

function click_on (origin, control, share, then = "")
  xdotool ([move_to(origin, control, share), " click 1 ", then]);
endfunction

## The screen's pixel at the lower left of the canvas.  With no window manager,
## a figure's position is that of its canvas, from the foot of the screen.
function origin = find_canvas (window)
  drawnow ();
  pause (1);
  corner = get (window, "position")(1:2);
  origin = [corner(1), get(0, "screensize")(4) - corner(2)];
endfunction
