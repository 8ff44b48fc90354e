## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## One run of ikm_compare: [its squared true residual, its calls].

function outcome = compare_trial (plan, method, column, trial)

  calls = plan.horizons(column);
  rng_seed ([plan.seed, trial, mod(calls, 2^31)]);
  setting = plan.settings{method,column};
  [x, residual, info, output] = arg_solve ("ikm_compare", plan.oracle, plan.x1,
                                           setting{:}, "Exact", plan.exact,
                                           "PassIteration",
                                           plan.pass_iteration);
  if (info == -2 || isnan (residual))
    square = Inf;
  elseif (isempty (plan.exact))
    ## The product of two independent means is free of their noise on average.
    square = real (mean_residual (plan, x, calls)'
                   * mean_residual (plan, x, calls));
  else
    square = residual ^ 2;
  endif
  outcome = [double(square), output.funcCount];

endfunction

function residual = mean_residual (plan, x, count)
  T = plan.oracle;
  if (plan.pass_iteration)
    T = @(x) plan.oracle (x, count);
  endif
  average = arg_solve ("ikm_compare", T, x, 2, "Method", "km", "Relaxation", 1,
                       "BatchSize", count);
  residual = x(:) - average(:);
endfunction
