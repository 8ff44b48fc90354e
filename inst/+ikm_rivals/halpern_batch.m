## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## x = ikm_rivals.halpern_batch (T, x1, K, D, sigma, c)
##
## Halpern's iteration with growing batches, after Bravo and Contreras,
## "Stochastic Halpern iteration in normed spaces and applications to
## reinforcement learning".  Its bound is of order K^(-1/5), up to logarithms.
##
## D is the distance from x1 to a fixed point, and sigma the size of the noise.
## Step k averages c * (sigma / D)^2 * k^4 calls.  The paper's k^4 alone allows
## 8 steps in 10000 calls, so the default c was chosen by measurement.

function x = halpern_batch (T, x1, K, D, sigma, c = 1e-3)

  if (nargin < 5)
    error ("halpern_batch: give D and sigma after T, x1 and K");
  endif

  batches = min (max (ceil (c * (sigma / D) ^ 2 * (1:K) .^ 4), 1), K);
  batches = batches(cumsum (batches) <= K);
  batches = floor (batches * K / sum (batches));  # Use up the budget.

  x = x1;
  for k = 1:numel (batches)
    total = 0;
    for i = 1:batches(k)
      total += T (x);
    endfor
    x = (x1 + k * total / batches(k)) / (k + 1);
  endfor

endfunction
