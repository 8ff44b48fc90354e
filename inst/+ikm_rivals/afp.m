## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## y = ikm_rivals.afp (T, x1, K, D, sigma, c)
##
## The stochastic accelerated fixed-point method, without delays, after
## Nguyen-Trung and Tran-Dinh, "A class of accelerated fixed-point-based methods
## with delayed inexact oracles and its applications".  It needs batches that
## grow about as k^3, which makes its bound about of order K^(-1/4).
##
## D is the distance from x1 to a fixed point, and sigma the size of the noise.
## Step k averages c(1) * (sigma / D)^2 * k^3 calls, and eta is c(2).  The
## default c was chosen by measurement, as were s and gamma, which keep to the
## paper's s >= 1 + 3 gamma.  Its limit on eta may be lower than this eta.

function y = afp (T, x1, K, D, sigma, c = [3e-4, 1])

  if (nargin < 5)
    error ("afp: give D and sigma after T, x1 and K");
  endif

  [eta, s, gamma] = deal (c(2), 4, 1);
  sizes = min (max (ceil (c(1) * (sigma / D) ^ 2 * (1:K) .^ 3), 1), K);
  sizes = sizes(cumsum (sizes) <= K);
  sizes = floor (sizes * K / sum (sizes));  # Use up the budget.

  y = z = x1;
  t = 3 * s;
  for batch = sizes
    residual = 0;
    for i = 1:batch
      residual += (y - T (y)) / batch;
    endfor
    x = y - eta * t / (2 * (t - s)) * residual;
    z += gamma / s * (x - y);
    y = x + s / t * (z - x);
    t += 1;
  endfor

endfunction
