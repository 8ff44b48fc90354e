## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The derivatives of an exact T's fixed point.  PROBLEM is from
## sensitivity_problem.  RESULT has the fields dx, errors, left, right, calls
## and warnings, whose rows are an identifier and a text.
##
## Each derivative is found with forward differences, and again with backward
## ones, which takes few calls from that start.  Their mean has the accuracy of
## central differences, and their gap shows a kink.

function result = sensitivity_exact (problem)

  problem.epsilon = double (max ([eps(class (problem.x)), ...
                                  eps(class (problem.answer)), ...
                                  eps(class (problem.theta))]));
  count = numel (problem.theta);
  problem = measure_parameters (problem);
  [problem, warnings] = polish (problem);
  left = right = NaN (numel (problem.x), count);
  kinked = unsolved = false (1, count);
  isolated = true;
  if (problem.is_fixed)
    for j = 1:count
      do
        [left(:,j), right(:,j), kinked(j), solved, problem] = ...
          sides (problem, j);
        ## A T that rounds more than its class, as an inner solver does, needs
        ## wider differences.
        again = ! solved && problem.epsilon < 1e-10;
        problem.epsilon *= merge (again, 1e4, 1);
      until (! again)
      unsolved(j) = ! solved;
    endfor
    [isolated, problem] = is_isolated (problem);
  endif

  dx = (left + right) / 2;
  dx(isnan (left)) = right(isnan (left));
  dx(isnan (right)) = left(isnan (right));
  if (isequal (isolated, false))
    ## Without a solution, d grows until rounding hides b.
    unsolved |= sqrt (problem.epsilon) * problem.norm (dx) > problem.drives;
    dx(:,unsolved) = left(:,unsolved) = right(:,unsolved) = NaN;
    warnings(end+1,:) = {"not-isolated", ...
      ["the fixed point is not isolated, since T does not pull x back ", ...
       "along some direction; dx keeps what T conserves, and is NaN where ", ...
       "that is not possible; make T set those quantities itself"]};
  elseif (any (unsolved) || isempty (isolated))
    warnings(end+1,:) = {"unsolved", ...
      sprintf(["dx may be inaccurate after %d calls of T; raise ", ...
               "MaxFunEvals, or make T more accurate"], problem.calls)};
  endif
  if (any (kinked))
    warnings(end+1,:) = {"kink", ...
      sprintf(["x has no derivative with respect to theta(%s), since the ", ...
               "one-sided derivatives differ or one does not exist; ", ...
               "output.left and output.right hold them"],
              mat2str (find (kinked)))};
  endif
  result = struct ("dx", dx, "errors", 0 * abs (dx), "left", left,
                   "right", right, "calls", problem.calls,
                   "warnings", {warnings});

endfunction

## The relative length of a difference that balances rounding and curvature.
function width = usual_width (problem)
  width = problem.epsilon ^ (1 / 3);
endfunction

## The error of x goes into dx, so it must be well below that of dx.  "auto"
## would leave a fixed point that repels, and "anderson" stays.
function [problem, warnings] = polish (problem)
  warnings = cell (0, 2);
  problem.is_fixed = true;
  given = problem.x;
  scale = problem.extent;
  if (problem.norm (problem.answer - given) <= problem.epsilon ^ 0.75 * scale)
    return;
  endif
  ## TolFun is in the user's units, and those of the largest entries count.
  unit = double (norm (given)) / problem.norm (given);
  unit(! isfinite (unit)) = 1;
  T = @(x) problem.from_column (problem.map (problem.to_column (x),
                                             problem.theta));
  [x, ~, ~, run] = arg_solve ("ikm_sensitivity", T,
    problem.from_column (given), problem.bounds{:}, "Method", "anderson",
    "WarmStart", problem.warm, "Noisy", false,
    "TolFun", problem.epsilon ^ 0.7 * scale * unit,
    "MaxFunEvals", floor (min (problem.budget / 3, flintmax)));
  problem.x = problem.to_column (x);
  problem.answer = problem.map (problem.x, problem.theta);
  problem.calls += run.funcCount + 1;
  problem.warm = run;
  problem.is_fixed = problem.norm (problem.answer - problem.x) ...
                     <= 10 * usual_width (problem) * scale;
  if (! problem.is_fixed || problem.norm (problem.x - given) > 0.01 * scale)
    warnings(1,:) = {"not-fixed-point", ...
      ["x is not a fixed point of T at this theta, so dx is ", ...
       merge(problem.is_fixed, "that of the one found from x", "NaN"), ...
       "; pass the result of ikm_solve (@(x) T (x, theta), x1) as x"]};
  endif
endfunction

## Adds these fields to PROBLEM:
##
##   drives   for each parameter, the norm of b
##   scales   for each parameter, a change that counts as large
##   extent   the norm of a change of x that counts as large
function problem = measure_parameters (problem)
  width = usual_width (problem);
  scales = double (abs (problem.theta(:)'));
  scales(scales == 0) = 1;
  drives = zeros (size (scales));
  for j = 1:numel (scales)
    for side = [1, -1]
      theta = problem.theta;
      theta(j) += side * width * scales(j);
      drives(j) = problem.norm (sensitivity_call (problem, problem.x, theta)
                                - double (problem.answer));
      drives(j) /= width * scales(j);
      problem.calls += 1;
      if (isfinite (drives(j)))
        break;
      endif
    endfor
  endfor
  ## An x at the origin has no size of its own.
  extent = max ([problem.norm([problem.x, problem.typical]), scales .* drives]);
  extent += extent == 0;
  ## Rounding would hide the effect of a weak parameter, or of a tiny one.
  lack = 0.01 * extent ./ (scales .* drives);
  tiny = lack > 1e3 & scales < width;
  scales .*= min (max (lack, 1), 0.05 / sqrt (width));
  scales(tiny) = 1;
  [problem.drives, problem.scales, problem.extent] = deal (drives, scales,
                                                           extent);
endfunction

## The one-sided derivatives with respect to theta(J).  A gap between them that
## shrinks with the differences comes from curvature, and one that stays from a
## kink.
function [left, right, kinked, solved, problem] = sides (problem, j)
  tolerance = sqrt (problem.epsilon) * problem.drives(j);
  width = usual_width (problem);
  equation = struct ("parameter", j, "step", width * problem.scales(j),
                     "width", width, "tolerance", @(d) tolerance);
  left = right = zeros (size (problem.x));
  gap = Inf;
  for attempt = 1:3
    equation.sides = 1;
    [right, has_right, problem] = sensitivity_linear (problem, equation, right);
    if (attempt == 1 && has_right)
      left = right;
    endif
    equation.sides = -1;
    [left, has_left, problem] = sensitivity_linear (problem, equation, left);
    solved = has_right && has_left;
    kinked = (has_right && any (isnan (left))) ...
             || (has_left && any (isnan (right)));
    [last_gap, gap] = deal (gap, problem.norm (right - left));
    ## The relative error of the mean is about the square of the relative gap.
    harmless = problem.epsilon ^ 0.2 * problem.norm (left + right) / 2;
    if (kinked)
      solved = true;
      return;
    elseif (! (solved && gap > harmless))
      return;
    elseif (gap > last_gap / 3)
      kinked = true;
      return;
    endif
    equation.step /= 16;
    equation.width /= 16;
  endfor
endfunction

## True or false, or empty if the calls could not tell.  The equation d = J d
## has other solutions than 0 only if the fixed point is not isolated.
## Curvature blurs one-sided differences, so a doubt is left to central ones.
function [isolated, problem] = is_isolated (problem)
  ## These entries follow no pattern that a map is likely to have.
  d = 1 + cos ((1:numel (problem.x))' .^ 2 * sqrt (2)) / 2;
  sizes = problem.typical;
  if (isempty (sizes))
    sizes = double (abs (problem.x));
    sizes(sizes == 0) = merge (any (sizes), max (sizes), 1);
  endif
  d .*= sizes;
  ## A direction that T leaves alone would keep about one entry's share of d.
  negligible = 0.003 * problem.norm (d) / sqrt (numel (d));
  width = usual_width (problem);
  equation = struct ("parameter", [], "width", width, "step", realmax);
  for level = {1, [1, -1]; width, width ^ 2}
    equation.sides = level{1};
    equation.tolerance = @(d) merge (problem.norm (d) <= negligible, Inf,
                                     level{2} * problem.norm (d));
    [d, solved, problem] = sensitivity_linear (problem, equation, d);
    if (solved && problem.norm (d) <= negligible)
      isolated = true;
      return;
    endif
  endfor
  isolated = merge (solved, false, []);
endfunction
