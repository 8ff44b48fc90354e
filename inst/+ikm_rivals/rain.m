## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## z = ikm_rivals.rain (T, x1, K, D, sigma, c)
##
## RAIN, the recursive anchored iteration, after Chen and Luo, "Near-optimal
## algorithms for making the gradient small in stochastic minimax optimization".
## Its bound is of order K^(-1/2), up to logarithms.
##
## D is the distance from x1 to a fixed point, and sigma the size of the noise.
## Each stage adds to F (z) = z - T (z) a pull towards the point where it
## starts, twice as strong as the last, and seeks the root of the sum by epochs
## of extragradient steps.  The theorem's epochs take millions of calls.  Here
## the stages share K equally, the first pull is the greater of
## c(1) * sigma / (D * sqrt (K)) and c(2) / K, and c(3) scales the length of an
## epoch; the default c was chosen by measurement.  An epoch ends on the mean of
## its points, where the paper draws one of them.

function z = rain (T, x1, K, D, sigma, c = [1/4, 1/4, 1])

  if (nargin < 5)
    error ("rain: give D and sigma after T, x1 and K");
  endif

  L = 2;  # F's Lipschitz constant
  lambda = min (max (c(1) * sigma / (D * sqrt (K)), c(2) / K), L / 2);
  stages = floor (log2 (L / lambda));
  shares = diff (floor ((0:stages) * floor (K / 2) / stages));

  z = x1;
  weight = anchors = 0;  # All pulls together are weight * z - anchors.
  for left = shares
    weight += lambda;
    anchors += lambda * z;
    lambda *= 2;
    eta = 1 / (L + weight);
    while (left > 0)
      steps = ceil (c(3) / (eta * weight));
      if (left < 2 * steps)
        steps = left;
      endif
      total = 0;
      for i = 1:steps
        half = z - eta * ((1 + weight) * z - T (z) - anchors);
        z -= eta * ((1 + weight) * half - T (half) - anchors);
        total += half;
      endfor
      z = total / steps;
      left -= steps;
      eta /= 2;
    endwhile
  endfor

endfunction
