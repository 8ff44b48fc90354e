## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Solves one problem of a sequence by IQN-ILS, the interface quasi-Newton
## method with an inverse Jacobian from least squares.  It reuses the secants of
## the last DEPTH problems, which KEPT holds ([] at first).  A secant is dropped
## if less than FILTER of its length is outside the span of the newer ones; this
## is the filter called QR2.  Without secants, the step is relaxed by 0.1.
## CALLS is Inf if BUDGET is not enough.

function [x, calls, kept] = iqn_ils (T, x, tolerance, kept, depth, filter,
                                     budget)

  if (isempty (kept))
    kept = struct ("V", zeros (rows (x), 0), "W", zeros (rows (x), 0),
                   "age", zeros (1, 0));
  endif
  recent = kept.age < depth;
  [V, W, age] = deal (kept.V(:,recent), kept.W(:,recent), kept.age(recent) + 1);
  for calls = 1:budget
    answer = T (x);
    residual = answer - x;
    if (! (isreal (answer) && all (isfinite (answer))))
      break;
    elseif (calls > 1)
      V = [residual - last_residual, V];
      W = [answer - last_answer, W];
      age = [0, age];
    endif
    if (norm (residual) <= tolerance)
      kept = struct ("V", V, "W", W, "age", age);
      return;
    endif
    [last_residual, last_answer] = deal (residual, answer);
    if (isempty (V))
      x += 0.1 * residual;
    else
      [Q, R, used] = filtered_qr (V, filter);
      [V, W, age] = deal (V(:,used), W(:,used), age(used));
      x = answer - W * (R \ (Q' * residual));
    endif
  endfor
  calls = Inf;

endfunction

function [Q, R, used] = filtered_qr (V, filter)
  used = 1:columns (V);
  [Q, R] = qr (V);
  lengths = norm (V, "columns");
  while (true)
    count = min (size (R));
    j = find (abs (diag (R(1:count,1:count)))'
              <= filter * lengths(used(1:count)), 1);
    if (isempty (j))
      break;
    endif
    [Q, R] = qrdelete (Q, R, j);
    used(j) = [];
  endwhile
  [Q, R, used] = deal (Q(:,1:count), R(1:count,1:count), used(1:count));
endfunction
