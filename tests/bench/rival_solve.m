## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs a rival of "auto" until a call of T shows a residual within TOLERANCE.
## Returns that point and the calls made, which are Inf if BUDGET is not enough
## or the rival cannot go on.
##
## "plain" is x = T (x).  "squarem" is Varadhan and Roland's scheme SqS3 with
## the defaults that their R package has when there is no objective.  "acx" is
## Lepage-Saucier's alternating cyclic extrapolation, of orders 3 and 2; it
## halves a step that leaves the domain.  "gmres" has no restarts, and needs an
## affine T.

function [x, calls] = rival_solve (name, T, x, tolerance, budget)

  if (strcmp (name, "gmres"))
    [x, calls] = gmres_solve (T, x, tolerance, budget);
    return;
  endif
  run = struct ("T", T, "tolerance", tolerance, "budget", budget, "calls", 0,
                "real", isreal (T (x)), "solution", [], "over", false);
  run = feval (name, run, x);
  x = run.solution;
  calls = merge (isempty (x), Inf, run.calls);

endfunction

## Y is NaN outside the domain of T.
function [y, run] = ask (run, x)
  y = NaN;
  if (run.over)
    return;
  endif
  try
    y = run.T (x);
  end_try_catch
  if (! all (isfinite (y(:))) || (run.real && iscomplex (y)))
    y = NaN;
  elseif (norm (y(:) - x(:)) <= run.tolerance)
    run.solution = x;
  endif
  run.over = ++run.calls >= run.budget || ! isempty (run.solution);
endfunction

function run = plain (run, x)
  while (! isnan (x(1)))
    [x, run] = ask (run, x);
  endwhile
endfunction

function run = squarem (run, x)
  cap = 1;
  while (! run.over)
    [once, run] = ask (run, x);
    [twice, run] = ask (run, once);
    if (isnan (twice(1)))
      return;
    endif
    r = once - x;
    v = twice - once - r;
    s = max (1, min (cap, norm (r(:)) / norm (v(:))));
    x += 2 * s * r + s ^ 2 * v;
    if (s > 1.01)
      [y, run] = ask (run, x);
      allowed = 1 + sqrt (meansq (twice(:))) + norm (twice(:) - once(:));
      if (norm (y(:) - x(:)) <= allowed)
        x = y;
      else
        x = twice;
        cap = merge (s == cap, max (1, cap / 4), cap);
        s = 1;
      endif
    endif
    cap *= merge (s == cap, 4, 1);
  endwhile
endfunction

function run = acx (run, x)
  order = 3;
  [differences, run] = orbit (run, x, order);
  while (! run.over && ! isempty (differences))
    last = differences(:,end);
    s = abs (last' * differences(:,end-1)) / max (sumsq (last), realmin);
    weights = bincoeff (order, 0:order)';
    order = 5 - order;
    do
      x(:) = differences * (weights .* s .^ (0:numel (weights) - 1)');
      [following, run] = orbit (run, x, order);
      s /= 2;
    until (run.over || ! isempty (following))
    differences = following;
  endwhile
endfunction

## Columns of x and the forward differences of x, T x, ...; none if T fails.
function [differences, run] = orbit (run, x, order)
  differences = x(:);
  for j = 1:order
    [x, run] = ask (run, x);
    if (isnan (x(1)))
      differences = [];
      return;
    endif
    differences(:,end+1) = x(:);
  endfor
  for j = 1:order
    differences(:,j+1:end) = diff (differences(:,j:end), 1, 2);
  endfor
endfunction

## One call gives the first residual, and each iteration takes one more.
function [x, calls] = gmres_solve (T, x, tolerance, budget)
  image = T (x);
  b = image(:) - x(:);
  scale = norm (b);
  A = @(v) v - (T (x + scale * reshape (v, size (x))) - image)(:) / scale;
  [step, flag, ~, ~, residuals] = gmres (A, b, [], tolerance / scale,
                                         min (budget, numel (b)));
  x(:) += step;
  calls = merge (flag == 0, numel (residuals), Inf);
endfunction
