## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{report} =} ikm_check (@var{T}, @var{x1})
## @deftypefnx {} {@var{report} =} ikm_check (@var{T}, @var{x1}, @var{name}, @var{value}, @dots{})
## Try whether an operator is noisy, and whether it moves some points apart.
##
## It prints a verdict, with the call to make next.  The search tries random
## pairs at several distances around @var{x1} and the first iterates.  It then
## linearises @var{T} at the most promising places, to find the direction that
## is stretched most.  Points where @var{T} fails or is not finite are passed
## over.  For a noisy @var{T}, the question is about its mean: both points of a
## pair get the same random numbers, and a pair counts only beyond the sampling
## error.
##
## A pair that moves apart shows that @var{T} is not nonexpansive in the 2-norm.
## It may still be so in another norm, as value iteration and the primal-dual
## map are.  Finding no such pair proves nothing.  Bias cannot be seen from
## @var{T} alone.
##
## @var{report} has these fields:
##
## @table @code
## @item noisy
## Whether calls at one point differ by more than rounding.
##
## @item sigma
## The root-mean-square 2-norm of the noise, for @code{ikm_horizon}: at
## @var{x1}, or near @code{T (x1)} if there is none at @var{x1}.
##
## @item lipschitz
## The largest ratio found of @code{norm (T (x) - T (y))} to
## @code{norm (x - y)}.
##
## @item expansive
## Whether that exceeds 1 by more than rounding and noise explain.
##
## @item pair
## Those two points, as @code{@{x, y@}}.
##
## @item funcCount
## The calls made.
## @end table
##
## The option @code{MaxFunEvals} limits the calls; it is 10000 by default, and
## at least 500.  With the default, every direction is tried for up to about
## 2000 unknowns, and a Krylov space of them beyond that.  @code{Display}
## @qcode{"off"} silences the verdict.  The random generators are left as they
## were.
##
## @example
## @group
## stretch = [1.05; ones(999, 1)];
## report = ikm_check (@@(x) stretch .* x, ones (1000, 1), "Display", "off");
## [report.expansive, report.lipschitz]
##   @result{} 1.0000   1.0500
## @end group
## @end example
## @seealso{ikm_solve, ikm_horizon, ikm_operator}
## @end deftypefn

function varargout = ikm_check (T, x1, varargin)

  if (nargin < 2 || is_function_handle (x1) || nargout > 1)
    arg_fail ("ikm_check", "invalid-call",
              "call it as report = ikm_check (T, x1), in that order");
  endif
  options = arg_options ("ikm_check", varargin,
                         struct ("MaxFunEvals", 10000, "Display", "on"));
  budget = arg_number ("ikm_check", "MaxFunEvals", options.MaxFunEvals,
                       "count");
  if (budget < 500)
    arg_fail ("ikm_check", "invalid-option",
              "MaxFunEvals must be at least 500, not %d", budget);
  endif
  shown = arg_display ("ikm_check", options.Display);

  guard = rng_keep ();
  rng_seed (0);
  probe = probe_make (T, x1, budget);
  [pair, calls] = probe_search (probe, budget - probe.calls);
  points = cellfun (probe.to_point, {pair.x, pair.y}, "UniformOutput", false);
  report = struct ("noisy", probe.sigma > 0, "sigma", probe.sigma,
                   "lipschitz", pair.ratio,
                   "expansive", pair.ratio - pair.doubt > 1,
                   "pair", {points}, "funcCount", probe.calls + calls);
  if (shown)
    print_verdict (report);
  endif
  if (nargout > 0 || ! shown)
    varargout = {report};
  endif

endfunction

function print_verdict (report)
  if (report.noisy)
    printf ("T is noisy: sigma is about %.3g near x1.\n", report.sigma);
  else
    printf ("T is exact: repeated calls agree.\n");
  endif
  if (report.expansive)
    printf (["T is expansive: it moves a pair of points %.6g times as ", ...
             "far apart.\n"],
            report.lipschitz);
    printf (["The theorem does not apply in the 2-norm.  If T has a step ", ...
             "size, lower it.\n"]);
  else
    printf ("No pair moved apart in %d calls; the largest ratio was %.6g.\n",
            report.funcCount, report.lipschitz);
    printf (["Finding no such pair proves nothing: T may be expansive ", ...
             "elsewhere.\n"]);
  endif
  if (report.expansive)
    printf (["Next: mend T and check again, or try x = ikm_solve (T, ", ...
             "x1%s) and test x.\n"],
            merge (report.noisy, ", K", ""));
  elseif (report.noisy)
    printf ("Next, with D at least the distance to a fixed point:\n");
    printf ("  [K, a] = ikm_horizon (tol, D, %.3g);\n", report.sigma);
    printf ("  x = ikm_solve (T, x1, K, \"Tuning\", a)\n");
  else
    printf ("Next: x = ikm_solve (T, x1)\n");
  endif
endfunction

%!test
%! report = ikm_check (@(x) 1.1 * x, [1; 2], "Display", "off");
%! assert ([report.noisy, report.expansive], [false, true]);
%! assert (report.lipschitz, 1.1, 1e-6);
%!test
%! report = ikm_check (@(x) -x + 0.1 * randn (4, 1), ones (4, 1), "Display",
%!                     "off");
%! assert ([report.noisy, report.expansive], [true, false]);
%! assert (report.sigma, 0.2, -0.1);
%!error id=ikm:invalid-call ikm_check (1, @cos)

%!demo
%! ## A gradient step that is too long in one direction of a thousand.
%! curvature = [2.1; linspace(0, 2, 999)'];
%! ikm_check (@(x) x - curvature .* x, ones (1000, 1))
