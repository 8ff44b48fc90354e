## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## u = ikm_rivals.halpern_page (T, x1, K, D, sigma, c)
##
## Halpern's iteration with the variance-reduced estimator PAGE, after Cai,
## Song, Guzman and Diakonikolas, "Stochastic Halpern iteration with variance
## reduction for stochastic monotone inclusions".  Its bound is of order
## K^(-1/3).  It needs [Tx, Ty] = T (x, y), one sample at two points.
##
## D is the distance from x1 to a fixed point, and sigma the size of the noise.
## The estimate t of T (u) is, with chance p, a fresh mean; otherwise it moves
## by the mean change of T over some pairs.  The paper's batch sizes allow only
## a few steps.  So c(1) scales the number of steps that are made with K calls.
## The number of pairs assumes that the noise changes by sqrt (c(2)) * sigma
## over the distance D, whereas the paper assumes the worst case.  The default c
## was chosen by measurement.

function u = halpern_page (T, x1, K, D, sigma, c = [64, 2])

  if (nargin < 5)
    error ("halpern_page: give D and sigma after T, x1 and K");
  endif

  ## Accuracy epsilon takes some D / epsilon steps of (sigma / epsilon)^2 calls.
  per_step = cbrt (K * sigma / (c(1) * D)) ^ 2;
  u = before = x1;
  left = K;
  for k = 0:K-1
    p = min (2 / (k + 1), 1);
    fresh = max (ceil (per_step / p), 1);
    moved = norm (u(:) - before(:));
    pairs = max (ceil (c(2) * per_step * (moved / (p * D)) ^ 2), 1);
    ## A fresh mean is the better estimate, so take it too if it costs no more.
    if (k == 0 || (fresh <= left && (rand () < p || fresh <= 2 * pairs)))
      fresh = min (fresh, left);
      t = 0;
      for i = 1:fresh
        t += T (u) / fresh;
      endfor
      left -= fresh;
    elseif (2 * pairs <= left)
      for i = 1:pairs
        [here, there] = T (u, before);
        t += (here - there) / pairs;
      endfor
      left -= 2 * pairs;
    else
      break;
    endif
    before = u;
    u = (x1 + (k + 1) * (u + t) / 2) / (k + 2);
  endfor

endfunction
