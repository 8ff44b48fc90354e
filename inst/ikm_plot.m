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
## iKM's schedule depends on K, so this path does not show its rate.
##
## @item the results of @code{ikm_compare}
## Final residuals against K, with confidence bars, and the bound where known.
## @end table
##
## A cell of several schedules, or of several outputs, draws them together.
## Residuals are drawn with the reference slopes -1/2 and -1.  Lines differ in
## dash and marker as well as in colour.
##
## It draws into @var{ax}, or else the current axes, and respects @code{hold}.
## @var{h} holds the handles of the curves, followed by those of the bound and
## the reference slopes.  The options are:
##
## @table @code
## @item Show
## The sequences of a schedule to draw: a name or a cell of names.  The default
## is alpha, beta and lambda.
##
## @item Labels
## A legend entry for each schedule, output or method.
##
## @item Bound
## For an output: a level to mark, such as @code{ikm_bound} gives.
##
## @item Legend
## Its location, by default @qcode{"eastoutside"}, or @qcode{"off"}.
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
## @seealso{ikm_compare, ikm_schedule, ikm_solve, ikm_demo}
## @end deftypefn

function varargout = ikm_plot (varargin)

  [ax, items, args] = split_arguments (varargin);
  options = arg_options ("ikm_plot", args,
                         struct ("Show", [], "Labels", [], "Bound", [],
                                 "Legend", "eastoutside", "Parent", ax));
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
  if (isempty (available_graphics_toolkits ()))
    arg_fail ("ikm_plot", "no-graphics",
              "this Octave has no graphics toolkit; install gnuplot");
  endif

  [h, ax] = plot_draw (ax, chart, options.Legend);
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
%! ikm_plot (ikm_compare (ikm_problem ("rotation"), [100, 300, 1000, 3000]));
