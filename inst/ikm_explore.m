## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_explore ()
## @deftypefnx {} {} ikm_explore (@var{map})
## @deftypefnx {} {} ikm_explore (@var{map}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {@var{window} =} ikm_explore (@dots{})
## Open a window in which to play with plain iteration, KM, averaged KM and iKM.
##
## It shows each method's path beside its true residual.  A menu picks the map,
## a box for each method shows or hides it, and sliders set the options below.
## Play runs the methods step by step, and the slider k goes to any step.  The
## random numbers never change, so that what you see change is what you moved.
##
## @var{map} is one of these, each with the fixed point 0:
##
## @table @asis
## @item @qcode{"rotation"}
## The default: a rotation of the plane.
##
## @item @qcode{"cone"}
## The map of @code{ikm_problem ("cone")}, on which averaging fails.
##
## @item @qcode{"kink"}
## @code{T (x) = max (0.8 * x, Slope * x)}, of one unknown.
##
## @item @qcode{"contraction"}
## @code{T (x) = Factor * x}, of one unknown.
## @end table
##
## The options say where the sliders start.  Each goes to its nearest stop.
##
## @table @code
## @item Angle
## For the rotation and the cone.  It starts where KM is slow: at
## @code{2 / sqrt (K)} and @code{1 / sqrt (K)}.
##
## @item Slope
## The kink's slope left of 0: from -0.8, the default, to 0.8, which is no kink.
##
## @item Factor
## For the contraction, by default 0.8.
##
## @item Noise
## The root-mean-square norm sigma of the noise, from 0 (the default) to 1.
##
## @item K
## The number of calls, from 10 to 10000, by default 1000.
##
## @item Tuning
## iKM's a, from 0.025 to 10, by default 1.  A short run lowers it to the limit
## that @code{ikm_schedule} states.
## @end table
##
## The controls need a display and the qt toolkit, which @command{octave} has
## and @command{octave-cli} has not.  Otherwise the figure is a still picture,
## which @code{ikm_demo ("explore")} saves.  @var{window} is its handle.
##
## @example
## @group
## window = ikm_explore ("kink", "Noise", 1, "K", 10000);
## get (window, "name")
##   @result{} ikm explore
## close (window);
## @end group
## @end example
## @seealso{ikm_demo, ikm_problem, ikm_schedule, ikm_cobweb}
## @end deftypefn

function varargout = ikm_explore (name = "rotation", varargin)

  maps = explore_maps ();
  chosen = arg_match ("ikm_explore", "invalid-call", "map", name, {maps.name});
  map = maps(chosen);
  options = arg_options ("ikm_explore", varargin,
                         struct (map.option, [], "Noise", 0, "K", 1000,
                                 "Tuning", 1));
  stops = explore_stops (map);
  names = {map.option, "Noise", "K", "Tuning"};
  for i = 4:-1:1
    if (i == 1 && isempty (options.(map.option)))
      options.(map.option) = map.start (settings(3));
    endif
    settings(i) = nearest_stop (names{i}, options.(names{i}), stops{i});
  endfor
  if (isempty (available_graphics_toolkits ()))
    arg_fail ("ikm_explore", "no-graphics",
              "this Octave has no graphics toolkit; install gnuplot");
  endif

  ## With no graphics card, smoothing would take most of a redraw's time.
  window = figure ("position", [60, 60, 1100, 680], "name", "ikm explore",
                   "graphicssmoothing", "off",
                   "defaultaxesfontsize", 14, "defaulttextfontsize", 14);
  live = (strcmp (get (window, "__graphics_toolkit__"), "qt")
          && strcmp (get (window, "visible"), "on"));
  scene = explore_scene (window, merge (live, 0.27, 0));
  if (live)
    explore_controls (window, scene, chosen, settings);
  else
    set (window, "position", [60, 60, 1100, 500]);
    explore_draw (scene, explore_runs (map, settings), true (1, 4),
                  settings(3));
  endif
  varargout = {window}(1:nargout);

endfunction

function value = nearest_stop (name, value, stops)
  value = arg_number ("ikm_explore", name, value, "real");
  if (value < stops(1) || value > stops(end))
    arg_fail ("ikm_explore", "invalid-option",
              "%s must be on its slider, from %g to %g, not %g", name,
              stops([1, end]), value);
  endif
  [~, nearest] = min (abs (stops - value));
  value = stops(nearest);
endfunction

%!error <did you mean "cone"> ikm_explore ("cones")
%!error <K must be on its slider, from 10 to 10000> ikm_explore ("cone", "K", 5)
%!error <unknown option "Angle"> ikm_explore ("kink", "Angle", 1)

%!demo
%! ikm_explore ("cone");
