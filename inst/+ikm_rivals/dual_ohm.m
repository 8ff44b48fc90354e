## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## x = ikm_rivals.dual_ohm (T, x1, K, D, sigma, c)
##
## S-Dual-OHM, the stochastic dual of the optimal Halpern method, after Yoon and
## Loizou, "Direct acceleration of stochastic root-finding without variance
## reduction and regularization".  Its bound is of order K^(-1/3).
##
## D is the distance from x1 to a fixed point, and sigma the size of the noise.
## After N - 1 steps of length alpha, each on the mean of B calls, the mean
## square residual is at most 4 D^2 / (alpha N)^2 + 6 sigma^2 / B.  N is c(1)
## times the N that minimises this at alpha = 1, and alpha is c(2).  The default
## c was chosen by measurement; [1, 1] gives the least bound.

function x = dual_ohm (T, x1, K, D, sigma, c = [4, 1/2])

  if (nargin < 5)
    error ("dual_ohm: give D and sigma after T, x1 and K");
  endif

  wanted = max (round (c(1) * cbrt (4 / 3 * K * (D / sigma) ^ 2)), 1);
  B = max (floor (K / wanted), 1);
  N = floor (K / B) + 1;
  alpha = c(2);

  x = previous = x1;
  for k = 0:N-2
    total = 0;
    for i = 1:B
      total += T (x);
    endfor
    t = x + alpha * (total / B - x);
    x += (N - k - 1) / (N - k) * (t - previous);
    previous = t;
  endfor

endfunction
