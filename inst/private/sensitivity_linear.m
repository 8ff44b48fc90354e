## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Solves d = J d + b for an exact T, from the start D.  The right side is a
## difference of T, as the struct EQUATION says:
##
##   parameter   the index in theta, or empty for b = 0
##   sides       1, -1 or [1, -1], for forward, backward or central differences
##   step        the most by which the parameter moves
##   width       the most by which x moves, as a share of its size
##   tolerance   a function of d: the residual that is small enough
##
## A residual at the level of rounding is small enough too.  D is NaN if T fails
## at the first difference, or if the equation is far from solved.

function [d, solved, problem] = sensitivity_linear (problem, equation, d)

  [x, theta] = deal (problem.x, problem.theta);
  sizes = problem.typical;
  if (isempty (sizes))
    sizes = max (double (norm (x, Inf)), problem.extent / sqrt (numel (x)));
  endif
  solved = false;
  budget = floor ((problem.budget - problem.calls) / numel (equation.sides));
  if (budget < 1 || any (isnan (d)))
    return;
  endif

  [solution, least_residual, least_excess, stalls] = deal (d, Inf, Inf, 0);
  [~, ~, info, run] = arg_solve ("ikm_sensitivity", @linearised,
                              problem.from_column (cast (d, class (x))),
                              problem.options{:}, "WarmStart", problem.warm,
                              "Noisy", false, "TolFun", 0,
                              "MaxFunEvals", budget, "OutputFcn", @is_solved);
  problem.calls += run.funcCount * numel (equation.sides);
  if (solved)
    d = solution;
    problem.warm = run;
  elseif (info < 0 && ! (least_residual
                         < 0.01 * norm (problem.drives(equation.parameter))))
    d(:) = NaN;
  else
    d = double (problem.to_column (run.state.x));
  endif

  function image = linearised (point)
    u = double (problem.to_column (point));
    h = min (equation.step, equation.width / norm (u ./ sizes, Inf));
    image = 0;
    for side = equation.sides
      image += quotient (u, side * h) / numel (equation.sides);
    endfor
    rounding = 4 * problem.epsilon * problem.extent / h;
    residual = problem.norm (image - u);
    least_residual = min (least_residual, residual);
    if (residual <= max (rounding, equation.tolerance (u))
        && entries_are_settled (u, image - u, h))
      solution = u;
      solved = true;
    endif
    image = problem.from_column (cast (image, class (x)));
  endfunction

  function slope = quotient (u, h)
    j = equation.parameter;
    moved = theta;
    moved(j) += h;
    if (! isempty (j))
      ## The step that rounding leaves is the one that counts.
      h = double (moved(j)) - double (theta(j));
    endif
    slope = (sensitivity_call (problem, x + h * u, moved)
             - double (problem.answer)) / h;
  endfunction

  ## A norm hides the entries in small units.  They get their digits too, unless
  ## the rounding of the larger entries keeps them from it.
  function settled = entries_are_settled (u, residual, h)
    allowed = 10 * sqrt (problem.epsilon) * abs (u) ...
              + 100 * problem.epsilon * double (abs (x)) / h;
    excess = max (abs (residual) ./ allowed);
    stalls = (stalls + 1) * ! (excess < least_excess / 2);
    least_excess = min (least_excess, excess);
    settled = isempty (equation.parameter) || ! (excess > 1) ...
              || (stalls > 3 && problem.norm (u) > problem.norm (residual));
  endfunction

  function stop = is_solved (varargin)
    stop = solved;
  endfunction

endfunction
