## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The derivatives of a noisy T's fixed point.  PROBLEM and RESULT are as for
## sensitivity_exact.
##
## The error of x adds to that of its derivative d, and may be all of it.  So x
## and d are solved for together: the mean of a pair of calls is a sample of
## T (x), and their difference is one of J d + b.  The solver's standard error
## of d then allows for both.  A short run for d alone first finds the start.

function result = sensitivity_noisy (problem)

  count = numel (problem.theta);
  dx = errors = NaN (numel (problem.x), count);
  calls = problem.calls;
  for j = 1:count
    budget = floor ((problem.budget - calls) / (count - j + 1));
    [dx(:,j), errors(:,j), used] = derivative (problem, j, budget);
    calls += used;
  endfor

  warnings = cell (0, 2);
  if (any (isnan (errors(:))))
    warnings(1,:) = {"unsolved", ...
      sprintf(["after %d calls of T, some standard errors are not known, ", ...
               "and dx may be far off; raise MaxFunEvals"], calls)};
  endif
  result = struct ("dx", dx, "errors", errors, "left", [], "right", [],
                   "calls", calls, "warnings", {warnings});

endfunction

function [d, errors, calls] = derivative (problem, j, budget)
  [step, reach, calls] = sensitivity_width (problem, j, budget / 2);
  pairs = floor ((budget - calls) / 2);
  x = double (problem.x);
  pair = @(x, d) sensitivity_pair (problem, j, x, d,
                                   min (step, reach / norm (d)));
  noisy = {"Method", "auto", "Noisy", true};

  alone = @(d) problem.from_column (nthargout (2, pair, x,
                                               problem.to_column (d)));
  [d, ~, ~, run] = arg_solve ("ikm_sensitivity", alone,
                              problem.from_column (0 * x), ceil (pairs / 8),
                              noisy{:}, problem.options{:},
                              "WarmStart", problem.warm);
  d = double (problem.to_column (d));
  pairs -= run.funcCount;
  calls += 2 * run.funcCount;

  ## In this unit of theta, d has about the size of x.
  unit = reach / max (norm (d), reach / step) * max (norm (x) / reach, 1);
  [both, ~, ~, run] = arg_solve ("ikm_sensitivity",
                                 @(z) together (pair, z, unit), [x, unit * d],
                                 pairs, noisy{:},
                                 "TypicalX", repmat (problem.typical, 1, 2));
  calls += 2 * run.funcCount;
  d = both(:,2) / unit;
  errors = NaN (size (d));
  if (! isempty (run.standardError))
    errors = run.standardError(:,2) / unit;
  endif
endfunction

function z = together (pair, z, unit)
  [middle, slope] = pair (z(:,1), z(:,2) / unit);
  z = [middle, unit * slope];
endfunction
