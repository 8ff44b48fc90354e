## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{results} =} ikm_compare (@var{p}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {@var{results} =} ikm_compare (@var{T}, @var{x1}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {} ikm_compare (@dots{})
## Compare methods by their true residuals after equal numbers of calls.
##
## @var{p} is a problem as from @code{ikm_problem}: a struct with @code{x1}, and
## @code{T} or @code{oracle} or both.  Each method is run afresh for each
## horizon and trial, and all methods of a trial get the same random numbers.
## With no output it prints a table; @code{ikm_plot} draws @var{results}.
##
## @table @code
## @item Methods
## A cell of names: those of @code{ikm_solve}, @qcode{"picard"},
## @qcode{"km-sqrt"} (lambda = 1 / sqrt (K)) and @qcode{"km-average"} (the mean
## of the last half).  An entry may also be
## @code{@{label, option, value, @dots{}@}}, or
## @code{@{label, @@(K) @{option, value, @dots{}@}@}}, with the options of
## @code{ikm_solve}; a @code{BatchSize} leaves fewer updates.  The default is
## @code{@{"ikm", "km", "km-sqrt", "km-average", "halpern"@}}.
##
## @item Horizons
## @itemx K
## The numbers of calls, which may also be given before the options.  By default
## five from 100 to 10000, or from 10 to 1000 beyond 1000 unknowns.
##
## @item Trials
## 10 by default, and 1 if the operator is exact.
##
## @item Seed
## Picks the random numbers, by default 1.  The generators are left as they
## were.
##
## @item Exact
## The noise-free operator, by default @code{p.T}.  Without one, the true
## residual is estimated from 2 K further calls, which cannot see a bias.
##
## @item PassIteration
## Call @code{T (x, k)}.
##
## @item D
## @itemx Sigma
## For the bound, by default from @var{p}.
##
## @item UseParallel
## Spread the trials over the cores, with the same results.  This needs the
## Octave Forge package @code{parallel}.  Each core runs a copy of the session,
## so what the operator stores in a global is lost.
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
## What was run.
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
## @code{ikm_bound} for the default a at each horizon, or empty where unknown.
##
## @item estimated
## @itemx description
## Whether the residuals are estimates, and what the problem is.
## @end table
##
## @example
## @group
## r = ikm_compare (ikm_problem ("rotation"), "Methods", @{"km", "ikm"@},
##                  "Horizons", [100, 3000]);
## r.residual(1,end) > 5 * r.residual(2,end)
##   @result{} 1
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
  results.estimated = isempty (plan.exact);
  if (nargout == 0)
    print_table (results);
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

function print_table (results)
  if (! isempty (results.description))
    printf ("%s\n", results.description);
  endif
  printf ("Root-mean-square true residual after K calls, over %d trial%s\n",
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
endfunction

%!test
%! r = ikm_compare (@(x) x / 2, 1, [2, 3, 4], "Methods", "picard");
%! assert (r.residual, [1/4, 1/8, 1/16]);
%! assert (r.calls, [2, 3, 4]);
%!error <did you mean "Trials"> ikm_compare (@cos, 1, "Trails", 3)

%!demo
%! ikm_compare (ikm_problem ("rotation"), "Horizons", [100, 300, 1000, 3000])
