## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_explore ()
## @deftypefnx {} {} ikm_explore (@var{map})
## @deftypefnx {} {} ikm_explore (@var{T}, @var{x1})
## @deftypefnx {} {} ikm_explore (@dots{}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {@var{window} =} ikm_explore (@dots{})
## Open a window in which to play with plain iteration, KM, averaged KM and iKM.
##
## The window shows the path of each method beside its residual.  A menu picks
## the map, and a box for each method shows or hides it.  Play runs the methods
## step by step, and the slider k goes to any step.  The random numbers stay the
## same until you press New noise, so any change that you see comes from the
## control that you moved.
##
## Two more boxes show how iKM works.  One draws its queries, which are the
## points where it calls T@.  The other switches its pull, which draws the
## queries towards their running mean.  The lesson explains both.
##
## @var{map} names one of these maps, each of which has the fixed point 0:
##
## @table @asis
## @item @qcode{"rotation"}
## This is a rotation of the plane, and the default.
##
## @item @qcode{"cone"}
## This is the map of @code{ikm_problem ("cone")}, on which averaging fails.
## Drag the plot to turn it.
##
## @item @qcode{"kink"}
## This is @code{T (x) = max (0.8 * x, Slope * x)}, with one unknown.
##
## @item @qcode{"contraction"}
## This is @code{T (x) = Factor * x}, with one unknown.
## @end table
##
## To explore a map of your own, give @var{T} and @var{x1} as you would to
## @code{ikm_solve}.  The plot shows the first three unknowns, where a complex
## entry counts as two.  Each change of a setting calls @var{T} about 7 K times.
##
## The options say how the controls start.  A slider goes to the stop that is
## nearest to the value that you give.
##
## @table @code
## @item Angle
## This is the angle of the rotation or the cone.  By default it is the angle at
## which KM is slow: @code{2 / sqrt (K)} for the rotation, and
## @code{1 / sqrt (K)} for the cone.  It stays as it is when you move K@.
##
## @item Slope
## This is the slope of the kink to the left of 0.  It runs from -0.8, the
## default, to 0.8, where the map is a straight line.
##
## @item Factor
## This is the factor of the contraction, by default 0.8.
##
## @item Exact
## If your own @var{T} is noisy, give its noise-free version here.  Otherwise
## the window can show only the residuals of single noisy calls.
##
## @item Noise
## This is the root-mean-square norm sigma of the noise that the window adds to
## each answer.  It runs from 0, the default, to 1.  For your own map, it runs
## to the power of ten nearest to the distance from @var{x1} to the fixed point.
##
## @item Seed
## This whole number picks the noise, and is 1 by default.  New noise adds 1.
##
## @item K
## This is the number of calls, from 10 to 10000.  The default is 1000.
##
## @item Tuning
## This is iKM's parameter a, from 0.025 to 10.  The default is 1.  A short run
## lowers it to the limit that @code{ikm_schedule} states.
##
## @item Pull
## @itemx Queries
## These are the two boxes for iKM@.  Both are true by default.
## @end table
##
## The controls need a display and the qt toolkit, which the program
## @command{octave} has and @command{octave-cli} does not.  Without them the
## figure is a still picture, which @code{ikm_demo ("explore")} saves.
## @var{window} is the handle of the figure.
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
  defaults = {"Noise", 0, "Seed", 1, "K", 1000, "Tuning", 1, "Pull", true, ...
              "Queries", true};
  if (ischar (name) && (isempty (varargin) || ischar (varargin{1})
                        || any (strcmpi (name, {maps.name}))))
    map = maps(arg_match ("ikm_explore", "invalid-call", "map", name,
                          {maps.name}));
    options = arg_options ("ikm_explore", varargin,
                           struct (map.option, [], defaults{:}));
  elseif (isempty (varargin) || ischar (varargin{1}))
    arg_fail ("ikm_explore", "invalid-call",
              ["give the name of a map, or a map of your own with its ", ...
               "start, as in ikm_explore (T, x1)"]);
  else
    options = arg_options ("ikm_explore", varargin(2:end),
                           struct ("Exact", [], defaults{:}));
    maps(end+1) = map = explore_own_map (name, varargin{1}, options.Exact);
  endif
  settings = read_settings (map, options);
  queries = arg_number ("ikm_explore", "Queries", options.Queries, "flag");
  if (isempty (available_graphics_toolkits ()))
    arg_fail ("ikm_explore", "no-graphics",
              "this Octave has no graphics toolkit; install gnuplot");
  endif
  runs = explore_runs (map, settings);

  ## With qt, two things can give Octave a wrong height for the canvas, which
  ## pushes controls out of sight.  A toolbar can shrink the canvas unreported,
  ## and a late report from a closed figure reaches the next one with the same
  ## number.  So the window has neither a toolbar nor a number.
  numbered = merge (strcmp (graphics_toolkit (), "qt"), "off", "on");
  ## With no graphics card, smoothing would take most of a redraw's time.
  window = figure ("position", [60, 60, 1100, 680], "name", "ikm explore",
                   "menubar", "none", "toolbar", "none",
                   "integerhandle", numbered, "graphicssmoothing", "off",
                   "defaultaxesfontsize", 14, "defaulttextfontsize", 14);
  live = (strcmp (get (window, "__graphics_toolkit__"), "qt")
          && strcmp (get (window, "visible"), "on"));
  scene = explore_scene (window, merge (live, 0.27, 0));
  if (live)
    explore_controls (window, scene, maps, runs, settings, queries);
  else
    set (window, "position", [60, 60, 1100, 500]);
    explore_draw (scene, runs, [true(1, 4), queries != 0], settings(3));
  endif
  varargout = {window}(1:nargout);

endfunction

## Returns the settings in the order of explore_runs.
function settings = read_settings (map, options)
  stops = explore_stops (map);
  settings = zeros (1, 6);
  for i = 2:4
    name = {"Noise", "K", "Tuning"}{i-1};
    settings(i) = nearest_stop (name, options.(name), stops{i});
  endfor
  if (! isempty (map.option))
    value = options.(map.option);
    settings(1) = nearest_stop (map.option,
                                merge (isempty (value), map.start (settings(3)),
                                       value), stops{1});
  endif
  settings(5) = arg_number ("ikm_explore", "Pull", options.Pull, "flag");
  settings(6) = arg_number ("ikm_explore", "Seed", options.Seed, "seed");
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

%!demo
%! ## A map of your own: a slow turn about the point [1; 2].
%! T = @(x) [1; 2] + [0.995, -0.09; 0.09, 0.995] * (x - [1; 2]);
%! ikm_explore (T, [0; 0]);
