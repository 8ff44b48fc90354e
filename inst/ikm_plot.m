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
## The plot shows its coefficients against k / K@.
##
## @item the @var{output} of @code{ikm_solve}
## The plot shows the residual against the calls of T@.  The run must have had
## the option @code{"History", true}.  Under noise, the residual of a single
## call says little, so it is drawn faintly.  In front of it are the estimate of
## the noise-free residual and the noise level sigma.  One run of iKM does not
## show its rate, because its schedule depends on K@.
##
## @item the results of @code{ikm_compare}
## The plot shows the final residual against K, with confidence bars.  It also
## shows iKM's bound, if that is known.
## @end table
##
## To draw several schedules or several outputs together, put them in a cell.
## A method has the same name and colour in every plot.  Lines also differ in
## their dashes and markers, so they can be told apart without colour.
##
## The plot goes into the axes @var{ax}, or else into the current axes, and it
## respects @code{hold}.  @var{h} holds the handles of the curves.  They are
## followed by the handles of the bound, the reference slopes, the estimates and
## the noise levels.  The options are:
##
## @table @code
## @item Show
## For a schedule, this is the name of the sequence to draw, or a cell of names.
## The default is alpha, beta and lambda.  The sequence @qcode{"step"} is
## @code{(1 + beta(k+1)) * lambda(k)}, which is the share of each answer in the
## next query.  For an output, @qcode{"path"} draws the iterates in the plane.
## That needs two unknowns, and a run with @code{"KeepIterates", true}.
##
## @item Labels
## This is a cell with a legend entry for each schedule, output or method.  A
## label is shown as you typed it, and is not read as TeX@.  A label that names
## a method, such as @qcode{"averaged KM"}, also gives the curve that method's
## colour.
##
## @item Bound
## For an output, this is a level to mark, such as @code{ikm_bound} returns.
##
## @item Slopes
## These are the slopes of the reference lines beside the residuals.  The
## default is @code{[-1/2, -1]}, and @qcode{"off"} draws none.
##
## @item Legend
## This is the location of the legend.  The default is @qcode{"eastoutside"},
## and @qcode{"off"} draws none.
##
## @item Parent
## This is another way to give @var{ax}.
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
              ["data must be a schedule, the fourth output of ikm_solve, ", ...
               "or the results of ikm_compare"]);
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
