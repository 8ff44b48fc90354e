## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The calls that a method needs to reach 1e-8 of the first residual, or
## TOLERANCE; Inf if BUDGET is not enough.  OPTIONS is a cell of ikm_solve's
## options, or "fsolve", which gives NaN where its dense Jacobian is not
## feasible.  X is the point that ikm_solve ends at.

function [calls, x] = count_calls (problem, options, budget, tolerance)

  [T, x1] = deal (problem.T, problem.x1);
  residual_of = @(x) norm ((x - T (x))(:));
  if (nargin < 4)
    tolerance = 1e-8 * residual_of (x1);
  endif
  if (ischar (options))
    calls = fsolve_calls (T, x1, tolerance, budget);
    return;
  endif
  [x, ~, info, output] = ikm_solve (T, x1, options{:}, "TolFun", tolerance,
                                    "MaxFunEvals", budget, "Display", "off");
  if (info == 1 && ! (residual_of (x) <= tolerance * (1 + 1e-12)))
    error ("count_calls: %s was wrongly reported as solved", problem.name);
  endif
  calls = merge (info == 1, output.funcCount, Inf);

endfunction

function calls = fsolve_calls (T, x1, tolerance, budget)
  calls = NaN;
  if (numel (x1) > 500 || iscomplex (T (x1)))
    return;
  endif
  warning ("off", "Octave:singular-matrix", "local");
  warning ("off", "Octave:nearly-singular-matrix", "local");
  counted_residual ();
  calls = Inf;
  try
    fsolve (@(x) counted_residual (T, reshape (x, size (x1)), tolerance,
                                   budget), x1(:),
            optimset ("TolFun", 0, "TolX", 0, "MaxIter", budget,
                      "MaxFunEvals", budget, "Updating", "on"));
  catch failure
    if (strcmp (failure.identifier, "bench:solved"))
      calls = str2double (failure.message);
    elseif (! strcmp (failure.identifier, "bench:spent"))
      rethrow (failure);
    endif
  end_try_catch
endfunction

## Leaves fsolve at the first call that meets the tolerance.
function g = counted_residual (T, x, tolerance, budget)
  persistent calls;
  if (nargin == 0)
    calls = 0;
    return;
  endif
  calls += 1;
  g = (x - T (x))(:);
  if (norm (g) <= tolerance)
    error ("bench:solved", "%d", calls);
  elseif (calls >= budget || ! all (isfinite (g)))
    error ("bench:spent", "fsolve cannot go on");
  endif
endfunction
