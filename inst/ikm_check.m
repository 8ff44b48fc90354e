## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{report} =} ikm_check (@var{T}, @var{x1})
## @deftypefnx {} {@var{report} =} ikm_check (@var{T}, @var{x1}, @var{name}, @var{value}, @dots{})
## Find out what kind of map @var{T} is, and which call solves it.
##
## This function tries @var{T} near the start @var{x1}, which has any form that
## @code{ikm_solve} accepts.  It prints the answers to three questions, and the
## call that it recommends.
##
## @table @asis
## @item Is @var{T} noisy?
## @var{T} is called several times at one point.  This cannot show a bias, which
## is a systematic error of T.
##
## @item Is @var{T} nonexpansive, so that it moves no two points apart?
## Distances are measured in three norms.  @code{ikm_bound} needs the 2-norm.
## The 1-norm (as for PageRank) or the max-norm (as for Q-learning) is enough
## for KM to converge.  The search first tries random pairs of points near
## @var{x1} and near the first iterates.  Then it tries the directions that T
## seems to stretch most.  It skips points where @var{T} fails or is not finite.
## If it finds no pair that moves apart, there may still be one elsewhere.
##
## For a noisy @var{T}, the question is about its mean.  Both points of a pair
## get the same random numbers, and they must move apart by more than the noise
## can explain.
##
## @item Does iteration from @var{x1} settle?
## It tries x = T (x), and then KM with shorter and shorter steps.  Many useful
## maps, such as EM steps, are expansive in every norm and still settle.
## @end table
##
## @var{report} is a struct with these fields:
##
## @table @code
## @item noisy
## This is true if calls at one point differ by more than rounding.
##
## @item sigma
## This is the root-mean-square 2-norm of the noise, as @code{ikm_horizon} needs
## it.  It is measured at @var{x1}, or near @code{T (x1)} if there is no noise
## at @var{x1}.
##
## @item sigmaRange
## This interval holds the true sigma at least 19 times in 20, if the noise has
## a normal distribution.
##
## @item lipschitz
## This is the largest ratio of @code{norm (T (x) - T (y))} to
## @code{norm (x - y)} that was found, in the 2-norm of all the unknowns.
##
## @item expansive
## This is true if that ratio exceeds 1 by more than rounding and noise explain.
##
## @item pair
## These are the two points that gave that ratio, as @code{@{x, y@}}.
##
## @item lipschitz1
## @itemx lipschitzInf
## These are the largest ratios in the 1-norm and in the max-norm.
##
## @item norms
## This lists the norms, out of 2, 1 and Inf, in which no pair moved apart.
##
## @item attracts
## This is true if the residual vanished, or was falling steadily when the calls
## ran out.  Under noise, it is true if the mean of the iterates has at most
## half the residual of @var{x1}, or a residual that is too small to see.
##
## @item relaxation
## This is the longest KM step with which the iteration settled, or NaN@.  The
## value 1 means plain iteration, which is not tried under noise.
##
## @item undecided
## This lists those of the fields @code{noisy}, @code{expansive} and
## @code{attracts} that are false only because the calls could not tell.
##
## @item funcCount
## This is the number of calls that were made.
## @end table
##
## The option @code{MaxFunEvals} limits the calls.  It is 10000 by default, and
## must be at least 30.  With the default, the search covers every direction for
## up to about 2000 unknowns, and a Krylov subspace for more.  Set the option
## @code{Display} to @qcode{"off"} to print nothing.  The random generators are
## left as they were.
##
## With fewer than 500 calls, it asks for stronger evidence, and leaves more
## questions undecided.  Thirty calls are enough to see noise, and to find its
## size within a factor of about 2.  For an exact @var{T} with a few unknowns,
## they also show how much T stretches distances at @var{x1}.  Under noise they
## show only a stretch of about 2 or more, between two iterates.  With so few
## calls, iteration counts as settling only if the residual has clearly fallen.
## It must fall tenfold at a steady rate.  Under noise it must fall to half, by
## more than the noise can explain.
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
  if (budget < 30)
    arg_fail ("ikm_check", "invalid-option",
              "MaxFunEvals must be at least 30, not %d", budget);
  endif
  shown = arg_display ("ikm_check", options.Display);

  guard = rng_keep ();
  rng_seed (0);
  ## The search leaves T's domain on purpose, which should leave no trace.
  warning ("off", "Octave:singular-matrix", "local");
  warning ("off", "Octave:nearly-singular-matrix", "local");
  probe = probe_make (T, x1, budget);
  if (shown && nargin == 2 && probe.seconds * budget > 600)
    printf (["At %.2g s a call this may take up to %.0f minutes; ", ...
             "MaxFunEvals can be as low as 30.\n"], probe.seconds,
            probe.seconds * budget / 60);
  endif
  left = budget - probe.calls;
  ## Iteration gets up to half, and leaves enough for a noisy pair or a slope.
  steps = max (budget / 6, min ([left / 2, left - 12 - 2 * probe.random, 80]));
  steps = max (steps, 6);
  [trend, iterations] = probe_attract (probe, floor (steps));
  spent = probe.calls + iterations;
  [pairs, calls, thorough] = probe_search (probe, budget - spent, trend.last);
  ratios = diag (vertcat (pairs.ratio));
  expansive = ratios - diag (vertcat (pairs.doubt)) > 1;
  points = {probe.to_point(pairs(1).x), probe.to_point(pairs(1).y)};
  report = struct ("noisy", probe.sigma > 0, "sigma", probe.sigma,
                   "lipschitz", ratios(1), "expansive", expansive(1),
                   "pair", {points}, "funcCount", spent + calls,
                   "lipschitz1", ratios(2), "lipschitzInf", ratios(3),
                   "norms", probe.norms(! expansive),
                   "attracts", ! isnan (trend.relaxation),
                   "relaxation", trend.relaxation,
                   "sigmaRange", sigma_range (probe));
  questions = {"noisy", "expansive", "attracts"};
  open = [probe.random, ! thorough || probe_in_doubt(probe, ratios(1)), ...
          ! trend.diverges];
  report.undecided = questions(open & ! cellfun (@(q) report.(q), questions));
  if (shown)
    probe_verdict (report, probe, trend);
  endif
  if (nargout > 0 || ! shown)
    varargout = {report};
  endif

endfunction

## By the chi-square law, as if one entry had all the noise, which is the worst.
function range = sigma_range (probe)
  shape = (probe.repeats - 1) / 2;
  range = probe.sigma * sqrt (shape ./ gammaincinv ([0.975, 0.025], shape));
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
%! ## PageRank with a hub: expansive in the 2-norm, a contraction in the 1-norm.
%! links = [0, 1, 1, 1; 1/3, 0, 0, 0; 1/3, 0, 0, 0; 1/3, 0, 0, 0];
%! ikm_check (@(x) 0.85 * links * x + 0.15 / 4, ones (4, 1) / 4)

%!demo
%! ## A costly simulator: what 30 calls show, and what they do not.
%! ikm_check (@(x) x / 2 + [1; 2] + 0.05 * randn (2, 1), [0; 0],
%!            "MaxFunEvals", 30)

%!demo
%! ## A gradient step that is too long in one direction of a thousand.
%! curvature = [2.1; linspace(0, 2, 999)'];
%! ikm_check (@(x) x - curvature .* x, ones (1000, 1))
