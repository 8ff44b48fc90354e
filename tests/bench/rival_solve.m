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
## affine T.  For a column x there are also "type1", Anderson's type-I method
## restarted every 5 steps; "aa1s", the same with the regularisation, the
## safeguard and the constants of Zhang, O'Donoghue and Boyd; and "fista", with
## O'Donoghue and Candes's gradient restarts.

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

function run = fista (run, x)
  [query, t] = deal (x, 1);
  while (! run.over && ! isnan (x(1)))
    last = x;
    [x, run] = ask (run, query);
    t = merge ((query - x)' * (x - last) > 0, 1, t);
    following = (1 + sqrt (1 + 4 * t ^ 2)) / 2;
    query = x + (t - 1) / following * (x - last);
    t = following;
  endwhile
endfunction

function run = type1 (run, x)
  warning ("off", "Octave:singular-matrix", "local");
  warning ("off", "Octave:nearly-singular-matrix", "local");
  S = Y = zeros (rows (x), 0);
  [image, run] = ask (run, x);
  while (! run.over && ! isnan (image(1)))
    g = x - image;
    s = -g - (S - Y) * ((S' * Y) \ (S' * g));
    x += s;
    [image, run] = ask (run, x);
    if (columns (S) == 5)
      S = Y = zeros (rows (x), 0);
    endif
    S(:,end+1) = s;
    Y(:,end+1) = x - image - g;
  endwhile
endfunction

## The inverse derivative is I + U V'.  Q is an orthonormal basis of the steps.
function run = aa1s (run, x)
  [image, run] = ask (run, x);
  g = x - image;
  allowed = 1e6 * norm (g);
  [trial, taken, accepted] = deal (x - 0.1 * g, true, 0);
  Q = U = V = zeros (rows (x), 0);
  while (! run.over && ! isnan (g(1)))
    [image, run] = ask (run, trial);
    [s, y, last] = deal (trial - x, trial - image - g, g);
    x = merge (taken, trial, x - 0.1 * g);
    if (! taken)
      [image, run] = ask (run, x);
    endif
    g = x - image;
    q = s - Q * (Q' * s);
    if (columns (Q) == 5 || norm (q) < 1e-3 * norm (s))
      Q = U = V = zeros (rows (x), 0);
      q = s;
    endif
    v = q + V * (U' * q);
    pivot = v' * y / sumsq (q);
    if (abs (pivot) < 0.01)
      theta = (1 - merge (pivot < 0, -0.01, 0.01)) / (1 - pivot);
      y = theta * y - (1 - theta) * last;
    endif
    U(:,end+1) = s - y - U * (V' * y);
    V(:,end+1) = v / (v' * y);
    Q(:,end+1) = q / norm (q);
    trial = x - g - U * (V' * g);
    taken = norm (g) <= allowed / (accepted + 1) ^ (1 + 1e-6);
    accepted += taken;
  endwhile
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
