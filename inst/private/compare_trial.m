## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## One run of ikm_compare: [its squared true residual, its calls].

function outcome = compare_trial (plan, method, column, trial)

  budget = plan.horizons(column);
  rng_seed ([plan.seed, trial, mod(budget, 2^31)]);
  setting = plan.settings{method,column};
  residual = [];
  if (isstruct (setting))
    [x, calls] = compare_solver (plan, setting, budget);
    overflowed = ! all (isfinite (compare_column (plan, x)));
  else
    [x, residual, info, output] = arg_solve ("ikm_compare", plan.oracle,
                                             plan.x1, setting{:},
                                             "Exact", plan.exact,
                                             "PassIteration",
                                             plan.pass_iteration);
    calls = output.funcCount;
    overflowed = (info == -2 || isnan (residual));
  endif

  if (overflowed)
    square = Inf;
  elseif (! isempty (plan.measure))
    square = measured (plan, x) ^ 2;
  elseif (isempty (plan.exact))
    square = estimated_square (plan, x, budget);
  elseif (isempty (residual))
    square = sumsq (mean_residual (plan, plan.exact, x, 1));
  else
    square = residual ^ 2;
  endif
  outcome = [merge(isnan (square), Inf, double (square)), calls];

endfunction

function value = measured (plan, x)
  value = plan.measure (x);
  if (! (isnumeric (value) && isreal (value) && isscalar (value))
      || value < 0)
    arg_fail ("ikm_compare", "invalid-result",
              "Measure must return one number >= 0, such as a norm, not %s",
              arg_describe (value));
  endif
  value = full (double (value));
endfunction

## The product of two independent means is free of their noise on average.
function square = estimated_square (plan, x, count)
  T = plan.oracle;
  if (plan.pass_iteration)
    T = @(x) plan.oracle (x, count);
  endif
  square = real (mean_residual (plan, T, x, count)'
                 * mean_residual (plan, T, x, count));
endfunction

function residual = mean_residual (plan, T, x, count)
  [average, ~, info] = arg_solve ("ikm_compare", T, x, 2, "Method", "km",
                                  "Relaxation", 1, "BatchSize", count);
  residual = compare_column (plan, x) - compare_column (plan, average);
  if (info == -2)
    residual(:) = Inf;
  endif
endfunction
