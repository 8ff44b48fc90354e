## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_plot (@var{data})
## @deftypefnx {} {} ikm_plot (@var{ax}, @var{data})
## @deftypefnx {} {} ikm_plot (@dots{}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {[@var{h}, @var{ax}] =} ikm_plot (@dots{})
## Plot a schedule, the history of a run, or a comparison.
##
## @var{data} is one of these:
##
## @table @asis
## @item a schedule from @code{ikm_schedule}
## Its coefficients against k / K@.
##
## @item the @var{output} of @code{ikm_solve}
## Its residuals against calls; the run must have had @code{"History", true}.
## Under noise a single call says little, so those residuals are drawn faintly,
## behind the estimate of the noise-free residual and the noise level sigma.
## iKM's schedule depends on K, so one run does not show its rate.
##
## @item the results of @code{ikm_compare}
## Final residuals against K, with confidence bars, and the bound where known.
## @end table
##
## A cell of several schedules, or of several outputs, draws them together.
## A method has the same name and colour in every plot, and KM with
## @code{Average} is @qcode{"averaged KM"}.  Lines differ in dash and marker as
## well as in colour.
##
## It draws into @var{ax}, or else the current axes, and respects @code{hold}.
## @var{h} holds the handles of the curves, followed by those of the bound, the
## reference slopes, the estimates and the noise levels.  The options are:
##
## @table @code
## @item Show
## The sequences of a schedule to draw: a name or a cell of names.  The default
## is alpha, beta and lambda.  @qcode{"step"} is
## @code{(1 + beta(k+1)) * lambda(k)}, the share of each answer in the next
## query.  For an output, @qcode{"path"} draws the iterates in the plane; that
## takes two unknowns and @code{"KeepIterates", true}.
##
## @item Labels
## A legend entry for each schedule, output or method.  One that names a method,
## such as @qcode{"averaged KM"}, also gives the curve that method's colour.
##
## @item Bound
## For an output: a level to mark, such as @code{ikm_bound} gives.
##
## @item Slopes
## The reference slopes drawn beside residuals, by default @code{[-1/2, -1]}, or
## @qcode{"off"}.
##
## @item Legend
## Its location, by default @qcode{"eastoutside"}, or @qcode{"off"}.
##
## @item Parent
## Another way to give @var{ax}.
## @end table
##
## @example
## @group
## window = figure ("visible", "off");
## h = ikm_plot (ikm_schedule (1000));
## get (h(3), "displayname")
##   @result{} \lambda
## close (window);
## @end group
## @end example
## @seealso{ikm_compare, ikm_schedule, ikm_solve, ikm_cobweb, ikm_demo}
## @end deftypefn

function varargout = ikm_plot (varargin)

  [ax, items, args] = split_arguments (varargin);
  options = arg_options ("ikm_plot", args,
                         struct ("Show", [], "Labels", [], "Bound", [],
                                 "Slopes", [], "Legend", "eastoutside",
                                 "Parent", ax));
  ax = options.Parent;
  if (! isempty (ax) && ! (isscalar (ax) && isaxes (ax)))
    arg_fail ("ikm_plot", "invalid-argument",
              "ax must be one axes handle, such as gca () gives, not %s",
              arg_describe (ax));
  endif
  sides = {"north", "south", "east", "west", "northeast", "northwest", ...
           "southeast", "southwest"};
  arg_match ("ikm_plot", "invalid-option", "Legend", options.Legend,
             [{"off"}, sides, strcat(sides, "outside")]);
  chart = plot_chart (items, options);

  [ax, restore] = plot_axes ("ikm_plot", ax);
  h = plot_draw (ax, chart);
  plot_legend (ax, options.Legend);
  varargout = {h, ax}(1:nargout);

endfunction

function [ax, items, args] = split_arguments (args)
  ax = [];
  at = find (cellfun ("isnumeric", args(1:min (end, 2))), 1);
  if (numel (args) > 1 && ! isempty (at))
    ax = args{at};
    args(at) = [];
  endif
  items = {};
  if (! isempty (args))
    [items, args] = deal (args{1}, args(2:end));
  endif
  if (isstruct (items))
    items = num2cell (items);
  endif
  if (! iscell (items) || isempty (items)
      || ! all (cellfun (@(item) isstruct (item) && isscalar (item), items)))
    arg_fail ("ikm_plot", "invalid-call",
              ["data must be a schedule, the fourth output of ", ...
               "ikm_solve, or the ", ...
               "results of ikm_compare"]);
  endif
endfunction

%!testif ; ! isempty (available_graphics_toolkits ())
%! warning ("off", "Octave:gnuplot-graphics", "local");
%! window = figure ("visible", "off");
%! unwind_protect
%!   s = ikm_schedule (10);
%!   h = ikm_plot (s, "Show", "lambda");
%!   assert (get (h, "ydata"), s.lambda');
%! unwind_protect_cleanup
%!   close (window);
%! end_unwind_protect
%!error <"History", true> ikm_plot (nthargout (4, @ikm_solve, @cos, 1))
%!error id=ikm:invalid-call ikm_plot (1:3)

%!demo
%! clf;
%! ikm_plot (ikm_compare (ikm_problem ("rotation"), [30, 100, 300, 1000]));
