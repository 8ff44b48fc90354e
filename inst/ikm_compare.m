## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{results} =} ikm_compare (@var{p}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {@var{results} =} ikm_compare (@var{T}, @var{x1}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {} ikm_compare (@dots{})
## Compare methods by their true residuals after equal numbers of calls.
##
## The true residual of an answer x is the distance from x to T(x), where T is
## free of noise.  A horizon is a number of calls that a method may make.
##
## @var{p} is a problem as from @code{ikm_problem}.  That is a struct with the
## start @code{x1}, and with the exact map @code{T}, the noisy map
## @code{oracle}, or both.  @var{x1} is an array, or a struct or cell of arrays.
## Each method starts again for each horizon and each trial, and all methods of
## a trial get the same random numbers.  With no output, a table is printed.
## @code{ikm_plot} draws @var{results}.
##
## @table @code
## @item Methods
## A cell of methods, by default
## @code{@{"ikm", "km", "km-sqrt", "km-average", "halpern"@}}.  Each is one of:
##
## @itemize
## @item
## The name of a method of @code{ikm_solve}, @qcode{"km-sqrt"} (lambda =
## 1 / sqrt (K)) or @qcode{"km-average"} (the mean of the last half).
##
## @item
## The name of a rival that iKM's paper cites: @qcode{"km-decay"},
## @qcode{"halpern-batch"}, @qcode{"dual-ohm"}, @qcode{"rain"},
## @qcode{"halpern-page"}, @qcode{"vr-ghal"} or @qcode{"afp"}.  Each is a short
## file to read and copy.  Most have constants that were chosen by measurement:
## see @code{help ikm_rivals.dual_ohm}, and likewise for the others.
##
## @item
## @code{@{label, option, value, @dots{}@}} or
## @code{@{label, @@(K) @{option, value, @dots{}@}@}}, with the options of
## @code{ikm_solve}.  A @code{BatchSize} leaves fewer updates.
##
## @item
## @code{@{label, @@(T, x1, K) @dots{}@}}, or the handle alone: your own
## solver, which returns x after at most K calls of T@.  @code{T (x)} takes a
## new sample.  @code{[Tx, Ty] = T (x, y)} takes one sample at two points, and
## counts as two calls.  For that, the noise must come from Octave's generators,
## such as @code{rand} and @code{randn}.  The solver's own random draws do not
## change the samples.
## @end itemize
##
## @item Horizons
## @itemx K
## The numbers of calls, which may also be given before the options.  The
## default is five horizons from 100 to 10000.  With more than 1000 unknowns,
## they go from 10 to 1000.
##
## @item Trials
## The number of runs for each method and horizon.  The default is 10, or 1 if
## the operator is exact.
##
## @item Seed
## Chooses the random numbers.  The default is 1.  Your session's generators are
## left as they were.
##
## @item Exact
## The noise-free operator, by default @code{p.T}.  Without one, the true
## residual is estimated from 2 K further calls, which cannot see a bias.
##
## @item Measure
## A handle of the answer x, whose value takes the place of the residual: for
## example another norm of it, or the distance to a known solution.
##
## @item PassIteration
## Call @code{T (x, k)}.  For a rival or your own solver, k is the number of the
## call, and is passed for it.
##
## @item D
## @itemx Sigma
## The distance from @var{x1} to a fixed point, and the root-mean-square norm of
## the noise, by default from @var{p}.  They give the bound, and set the rivals'
## steps.  If a rival needs one that is missing, it is estimated by a pilot run
## of iKM and 100 samples.  Those calls count against no budget.
##
## @item UseParallel
## True spreads the trials over further Octave processes on this machine, called
## workers.  Connections from @code{pconnect}, of the package @code{parallel},
## spread them over a cluster.  The results are the same.  Your session repeats
## some of the work to check that.  If it gets other results, all trials run
## serially, with a warning that says why.
##
## @item Workers
## With @code{UseParallel}, the number of workers on this machine.  The default
## is one for each core.
##
## @item Display
## @qcode{"off"} hides the progress line of a run that takes over two seconds.
## @end table
##
## @var{results} has these fields:
##
## @table @code
## @item methods
## @itemx horizons
## @itemx trials
## @itemx seed
## The settings of the comparison.
##
## @item labels
## The names of the methods as tables and plots show them.
##
## @item residual
## The root-mean-square true residual: a row for each method, and a column for
## each horizon.  A run that overflowed counts as Inf.
##
## @item lower
## @itemx upper
## Its 95% confidence band.
##
## @item slope
## For each method, the least-squares slope of log residual against log K.
##
## @item samples
## @itemx calls
## The residual and the calls of every run, with the trials along dimension 3.
##
## @item bound
## @code{ikm_bound} for the default a at each horizon, or empty where D or
## sigma is unknown, with @code{Measure}, or if @code{p.norm} is not 2.
##
## @item D
## @itemx sigma
## @itemx pilot
## The two constants, or empty, and the names of those that were estimated.
##
## @item estimated
## @itemx description
## Whether the residuals are estimates, and what the problem is.
## @end table
##
## @example
## @group
## r = ikm_compare (ikm_problem ("rotation"), "Methods", @{"km", "ikm"@},
##                  "Horizons", [100, 3000], "Display", "off");
## r.residual(1,end) > 5 * r.residual(2,end)
##   @result{} 1
## @end group
##
## @group
## twice = @@(T, x1, K) T (T (x1));
## r = ikm_compare (@@(x) x / 2, 8, 10, "Methods", @{@{"mine", twice@}@},
##                  "Display", "off");
## [r.residual, r.calls]
##   @result{} 1   2
## @end group
## @end example
## @seealso{ikm_plot, ikm_problem, ikm_solve}
## @end deftypefn

function varargout = ikm_compare (varargin)

  guard = rng_keep ();
  plan = compare_plan (varargin);
  [squares, calls] = compare_trials (plan);

  results = struct ("description", plan.description, "methods", {plan.labels},
                    "horizons", plan.horizons, "trials", plan.trials,
                    "seed", plan.seed);
  results.labels = cellfun (@plot_method, plan.labels, "UniformOutput", false);
  results.residual = sqrt (max (mean (squares, 3), 0));
  [results.lower, results.upper] = confidence_band (squares, plan.noisy);
  results.slope = cellfun (@(row) fitted_slope (plan.horizons, row),
                           num2cell (results.residual, 2));
  results.samples = sqrt (max (squares, 0));
  results.calls = calls;
  results.bound = plan.bound;
  results.estimated = isempty (plan.exact) && isempty (plan.measure);
  [results.D, results.sigma, results.pilot] = deal (plan.D, plan.sigma,
                                                    plan.pilot);
  if (nargout == 0)
    print_table (results, merge (isempty (plan.measure), "true residual",
                                 "Measure"));
  else
    varargout = {results};
  endif

endfunction

## Student's interval for the mean square.  It is taken on the log scale, which
## suits the skew of squares and keeps the band positive.
function [low, high] = confidence_band (squares, noisy)
  trials = size (squares, 3);
  average = mean (squares, 3);
  if (trials == 1)
    margin = merge (noisy, NaN, 0);
  else
    freedom = trials - 1;
    t = sqrt (freedom * (1 / betaincinv (0.05, freedom / 2, 0.5) - 1));
    margin = t * std (squares, 0, 3) / sqrt (trials);
  endif
  factor = exp (margin ./ max (average, realmin));
  [low, high] = deal (max (average, 0) ./ factor, max (average, 0) .* factor);
  ## An estimated square can be near 0 or below it, where logs are of no use.
  wide = factor > 100;
  low(wide) = 0;
  high(wide) = (max (average, 0) + margin)(wide);
  [low, high] = deal (sqrt (low), sqrt (high));
endfunction

function slope = fitted_slope (horizons, residuals)
  usable = isfinite (residuals) & residuals > 0;
  slope = NaN;
  if (nnz (usable) > 1)
    slope = polyfit (log (horizons(usable)), log (residuals(usable)), 1)(1);
  endif
endfunction

function print_table (results, quantity)
  if (! isempty (results.description))
    printf ("%s\n", results.description);
  endif
  printf ("Root-mean-square %s after K calls, over %d trial%s\n", quantity,
          results.trials, merge (results.trials == 1, "", "s"));
  width = max (cellfun ("numel", [results.labels; {"iKM bound"}]));
  row = @(label, values) printf ("%-*s%s", width, label,
                                 sprintf (" %9.2e", values));
  factors = results.upper ./ results.residual;
  factors(results.upper == results.residual) = 1;
  shown = [! isscalar(results.horizons), true];
  extras = [results.slope, max(factors, [], 2)](:,shown);
  printf ("%-*s%s%s\n", width, "K", sprintf (" %9d", results.horizons),
          sprintf (" %6s", {"slope", "band"}{shown}));
  for i = 1:numel (results.labels)
    row (results.labels{i}, results.residual(i,:));
    printf ("%s\n", sprintf (" %6.2f", extras(i,:)));
  endfor
  if (! isempty (results.bound))
    row ("iKM bound", results.bound);
    printf ("\n");
  endif
  printf (["band: the row's figures hold within this factor, at 95%% ", ...
           "confidence\n"]);
  if (results.estimated)
    printf ("These are estimates, blind to bias; \"Exact\" gives true ones.\n");
  endif
  if (! isempty (results.pilot))
    stated = @(name) sprintf ("%s = %.2g", name, results.(name));
    printf ("For the rivals, a pilot run estimated %s.\n",
            strjoin (cellfun (stated, results.pilot, "UniformOutput", false),
                     " and "));
  endif
endfunction

%!test
%! r = ikm_compare (@(x) x / 2, 1, [2, 3, 4], "Methods", "picard");
%! assert (r.residual, [1/4, 1/8, 1/16]);
%! assert (r.calls, [2, 3, 4]);
%!error <did you mean "Trials"> ikm_compare (@cos, 1, "Trails", 3)

%!demo
%! ikm_compare (ikm_problem ("rotation"), "Horizons", [30, 100, 300, 1000])
