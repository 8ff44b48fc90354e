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
  [width, calls] = sensitivity_width (problem, j, budget / 2);
  pairs = floor ((budget - calls) / 2);
  step = width.share * width.scale;
  [d, used] = rough_derivative (problem, j, step, width.extent / step,
                                ceil (pairs / 8));

  ## The step is fixed from here on.  If it shrank as d grew, samples that jump
  ## would get ever noisier, and could drive d away.
  step = min (step, max (width.share * width.extent / norm (d),
                         width.jumps * step / 3));
  ## In this unit of theta, d has at most about the size of x.
  unit = step / width.share;
  [both, ~, ~, run] = arg_solve ("ikm_sensitivity",
                                 @(z) together (problem, j, z, step, unit),
                                 [double(problem.x), unit * d], pairs - used,
                                 "Method", "auto", "Noisy", true,
                                 "TypicalX", repmat (problem.typical, 1, 2));
  calls += 2 * (used + run.funcCount);
  d = both(:,2) / unit;
  errors = run.standardError(:,2) / unit;
endfunction

## Beyond LIMIT the differences mean nothing, and T may be so flat that the run
## would not find its way back.
function [d, pairs] = rough_derivative (problem, j, step, limit, pairs)
  bounds = {};
  if (isreal (problem.x) && isreal (problem.answer))
    bounds = {"LowerBound", -limit, "UpperBound", limit};
  endif
  slope = @(d) nthargout (2, @sensitivity_pair, problem, j, problem.x,
                          problem.to_column (d), step);
  [d, ~, ~, run] = arg_solve ("ikm_sensitivity",
                              @(d) problem.from_column (slope (d)),
                              problem.from_column (0 * problem.x), pairs,
                              "Method", "auto", "Noisy", true, bounds{:},
                              problem.options{:}, "WarmStart", problem.warm);
  d = double (problem.to_column (d));
  pairs = run.funcCount;
endfunction

function z = together (problem, j, z, step, unit)
  [middle, slope] = sensitivity_pair (problem, j, z(:,1), z(:,2) / unit, step);
  z = [middle, unit * slope];
endfunction
