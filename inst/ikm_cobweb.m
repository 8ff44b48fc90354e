## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_cobweb (@var{T}, @var{x1}, @var{K}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {} ikm_cobweb (@var{T}, @var{x1}, @dots{})
## @deftypefnx {} {} ikm_cobweb (@var{ax}, @dots{})
## @deftypefnx {} {[@var{x}, @var{residual}, @var{info}, @var{output}, @var{h}] =} ikm_cobweb (@dots{})
## Solve x = T (x) for one real unknown, and draw the steps as a cobweb.
##
## The arguments and the first four outputs are those of @code{ikm_solve}.  The
## plot shows the graph of @var{T} and the diagonal, which cross at the fixed
## points.  The web goes up or down to each answer of @var{T}, and then across
## to the point where @var{T} is called next.  Dots on the diagonal mark the
## iterates.
##
## @table @asis
## @item @code{ikm_cobweb (@@cos, 0, 20, "Method", "picard")}
## The steps of plain iteration go across all the way to the diagonal.
##
## @item @code{ikm_cobweb (@@cos, 0, 20, "Method", "km")}
## The steps of KM go half of that way.
##
## @item @code{ikm_cobweb (@@cos, 0, 20)}
## iKM calls @var{T} ahead of its iterates, so the dots lag behind the web.
##
## @item @code{ikm_cobweb (@@cos, 0)}
## Without @var{K} the method is @qcode{"auto"}, which jumps straight to each
## new guess of the fixed point.
## @end table
##
## Drawing the graph takes about 200 more calls of @var{T}, or of the option
## @code{Exact} if you give it.  The graph has a gap wherever such a call fails
## or returns a complex number.  If the run diverges, only its first steps are
## drawn.
##
## The plot goes into the axes @var{ax}, or else into the current axes, and it
## respects @code{hold}.  @var{h} holds the handles of the graph, the diagonal,
## the web and the iterates.
##
## @example
## @group
## window = figure ("visible", "off");
## x = ikm_cobweb (@@cos, 0, 30, "Method", "km")
##   @result{} x = 0.7391
## close (window);
## @end group
## @end example
## @seealso{ikm_solve, ikm_plot, ikm_demo}
## @end deftypefn

function varargout = ikm_cobweb (varargin)

  [ax, T, x1, args] = split_arguments (varargin);
  [solved, calls] = plot_calls (T, [{x1}, args, {"KeepIterates", true}]);
  [x, residual, info, output] = solved{:};
  if (any (imag (output.history.x)))
    arg_fail ("ikm_cobweb", "invalid-result",
              ["T gave complex values, which a cobweb cannot show; start ", ...
               "where T is real"]);
  endif
  [corners, limits] = visible_web (calls, x1, residual);
  points = linspace (limits(1), limits(2), 201);
  values = graph_values (T, args, points, output.iterations + 1);
  [label, look] = plot_method (plot_run_method (output));
  iterates = double (output.history.x);
  iterates = iterates(limits(1) <= iterates & iterates <= limits(2));

  [ax, restore] = plot_axes ("ikm_cobweb", ax);
  alone = isempty (findobj (ax, "tag", "ikm cobweb"));
  if (! alone)
    limits = [min(limits(1), xlim (ax)(1)), max(limits(2), xlim (ax)(2))];
  endif
  h = line (ax, points, values, "color", [0.3, 0.3, 0.3], "linewidth", 2.5);
  h(2,1) = line (ax, limits, limits, "color", [0.6, 0.6, 0.6],
                 "linewidth", 1.5, "linestyle", "--");
  h(3) = plot_line (ax, corners(1,:), corners(2,:), "color", look.color,
                    "linewidth", 2, "tag", "ikm cobweb", "displayname", label);
  h(4) = plot_line (ax, iterates, iterates, "color", look.color,
                    "linestyle", "none", "marker", "o", "markersize", 5,
                    "markerfacecolor", look.color);
  set (ax, "xlim", limits, "ylim", limits, "box", "on");
  xlabel (ax, "x");
  ylabel (ax, "T (x)");
  result = merge (info < -1, "no fixed point found", sprintf ("x = %.4g", x));
  title (ax, merge (alone, [label, ": ", result], ""));
  plot_legend (ax, merge (alone, "off", "eastoutside"));
  varargout = [solved, {h}](1:nargout);

endfunction

function [ax, T, x1, args] = split_arguments (args)
  ax = [];
  if (numel (args) > 2 && isnumeric (args{1}) && isscalar (args{1})
      && isaxes (args{1}))
    [ax, args] = deal (args{1}, args(2:end));
  endif
  if (numel (args) < 2)
    arg_fail ("ikm_cobweb", "invalid-call",
              "call it as ikm_cobweb (T, x1, ...), like ikm_solve");
  endif
  [T, x1, args] = deal (arg_function ("ikm_cobweb", "T", args{1}), args{2},
                        args(3:end));
  if (! (isnumeric (x1) && isscalar (x1) && isreal (x1)))
    arg_fail ("ikm_cobweb", "invalid-argument",
              ["x1 must be one real number, not %s; for more unknowns use ", ...
               "ikm_plot"], arg_describe (x1));
  endif
endfunction

## The last value that ARGS give the option NAME, in a struct or a pair.
function value = option (args, name)
  value = [];
  for i = 1:numel (args)
    if (isstruct (args{i}))
      given = struct2cell (args{i})(strcmpi (fieldnames (args{i}), name));
      value = [{value}; given]{end};
    elseif (ischar (args{i}) && strcmpi (args{i}, name))
      value = args{i+1};
    endif
  endfor
endfunction

## The corners of the web, from (x1, x1), and the limits of both axes.
function [corners, limits] = visible_web (calls, x1, residual)
  x1 = full (double (x1));
  calls = real (calls(:,all (isfinite (calls) & ! imag (calls), 1)));
  if (! isempty (calls) && ! (residual < abs (diff (calls(:,1)))))
    far = max (abs (calls)) > 100 * max ([1; abs(calls(:,1))]);
    calls = calls(:,! cummax (far));
  endif
  corners = [kron(calls(1,:), [1, 1]);
             [x1, kron(calls(2,:), [1, 1])](:,1:end-1)];
  ends = [min([x1; calls(:)]), max([x1; calls(:)])];
  margin = max (diff (ends) / 10, 1e-6 * max (abs (ends)));
  limits = ends + merge (diff (ends) > 0, margin, max (abs (x1), 1)) * [-1, 1];
endfunction

## The margins may lie outside the domain of T.  The run alone should move the
## random generators, as it does in ikm_solve.
function values = graph_values (T, args, points, k)
  guard = rng_keep ();
  if (! isempty (option (args, "Exact")))
    T = arg_function ("ikm_cobweb", "Exact", option (args, "Exact"));
  elseif (isequal (option (args, "PassIteration"), true))
    T = @(x) T (x, k);
  endif
  values = arrayfun (@(x) double (T (x)), points,
                     "ErrorHandler", @(varargin) NaN);
  values(! isfinite (values) | imag (values)) = NaN;
  values = real (values);
endfunction

%!testif ; ! isempty (available_graphics_toolkits ())
%! warning ("off", "Octave:gnuplot-graphics", "local");
%! window = figure ("visible", "off");
%! unwind_protect
%!   [x, ~, ~, ~, h] = ikm_cobweb (@(x) x / 2, 8, 3, "Method", "km");
%!   assert (x, 4.5);
%!   assert (get (h(3), {"xdata", "ydata"}),
%!           {[8, 8, 6, 6, 4.5, 4.5], [8, 4, 4, 3, 3, 2.25]});
%! unwind_protect_cleanup
%!   close (window);
%! end_unwind_protect
%!error <one real number> ikm_cobweb (@cos, [1, 2])
%!error id=ikm:invalid-call ikm_cobweb (@cos)

%!demo
%! clf;
%! ikm_cobweb (@(x) 1 - x, 0, 10, "Method", "picard");
%! hold on;
%! ikm_cobweb (@(x) 1 - x, 0, 10, "Method", "km", "Relaxation", 0.2);
