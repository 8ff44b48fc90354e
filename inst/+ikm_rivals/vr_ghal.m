## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## y = ikm_rivals.vr_ghal (T, x1, K, D, sigma, p, c)
##
## The variance-reduced gradual Halpern method, after Diakonikolas, "Solving
## stochastic fixed-point equations with high probability".  If every sample of
## T is nonexpansive, its bound is of order K^(-1/2), up to logarithms.  It
## needs [Tx, Ty] = T (x, y), one sample at two points.
##
## D is the distance from x1 to a fixed point, and sigma the size of the noise.
## T is nonexpansive in the p-norm, by default the 2-norm.
##
## Each epoch anchors at its start, about half as strongly as the one before,
## and costs about four times as much.  The paper leaves constants open.  Here
## the last anchor's strength is the greater of c(1) * sigma / D and c(3) times
## the relative noise of Tx - Ty, over sqrt (K), and pairs get the share c(2) of
## the spare calls.  The default c was chosen by measurement.  A step clips one
## mean change, where the paper averages several.

function y = vr_ghal (T, x1, K, D, sigma, p = 2, c = [3, 1/3, 3])

  if (nargin < 5)
    error ("vr_ghal: give D and sigma after T, x1 and K");
  endif

  noise = c(1) * sigma / D;
  if (K >= 20)  # Five calls can be spared.
    noise = max (noise, c(3) * spread (T, x1));
    K -= 5;
  endif
  [lambda, steps, pairs, fresh] = epochs (K, noise, c(2));
  y = x1;
  for k = 1:numel (lambda)
    anchor = y;
    t = median_of_means (T, y, fresh(k));
    for j = 1:steps(k) - 1
      before = y;
      y = lambda(k) * anchor + (1 - lambda(k)) * t;
      change = 0;
      for i = 1:pairs(k)
        [here, there] = T (y, before);
        change += (here - there) / pairs(k);
      endfor
      ## A nonexpansive T changes by no more than its argument.
      limit = norm (y(:) - before(:), p);
      t += min (limit / norm (change(:), p), 1) * change;
    endfor
    y = lambda(k) * anchor + (1 - lambda(k)) * t;
  endfor

endfunction

## How much the change of T varies from sample to sample, for a unit change of
## its argument.  It is 0 if the noise is only added.
function s = spread (T, x)
  y = T (x);
  [a, b] = T (x, y);
  [c, d] = T (x, y);
  s = norm ((a - b - c + d)(:)) / norm (x(:) - y(:));
endfunction

## For each epoch: the anchor's weight, the steps, the pairs of a step, and the
## calls of the first estimate.  Each step gets one pair before the spare calls
## are shared out.  beta is 1/2 or a little more, so as to end on LAST.
function [lambda, steps, pairs, fresh] = epochs (K, noise, share)
  last = min (max (noise / sqrt (K), 4 / K), 1 / 2);
  count = ceil (-log2 (last));
  beta = last ^ (1 / count);
  level = beta .^ (1:count);
  lambda = level ./ (1 + level);
  steps = min (ceil (log (beta) ./ log (1 - lambda)), ceil (K / 2));
  spare = (K - sum (2 * steps - 1)) * level .^ -2 / sum (level .^ -2);
  pairs = 1 + floor (share * spare ./ (2 * steps));
  fresh = 1 + floor (spare) - 2 * (pairs - 1) .* (steps - 1);
endfunction

## The point with the least sum of distances to three means, which one wild
## sample cannot move far.  It is Fermat's point of their triangle.
function t = median_of_means (T, y, calls)
  groups = min (calls, 3);
  each = floor (calls / groups);
  means = zeros (numel (y), groups, class (y));
  for group = 1:groups
    for i = 1:each
      means(:,group) += T (y)(:) / each;
    endfor
  endfor
  weights = ones (groups, 1);
  if (groups == 3)
    sides = norm (means(:,[2, 3, 1]) - means(:,[3, 1, 2]), "columns")';
    s = (sides / max (sides)) .^ 2;
    gaps = (sqrt (max (sum (s) ^ 2 - 2 * sumsq (s), 0))
            + sqrt (3) * (sum (s) - 2 * s));
    ## At a corner of 120 degrees or more, the point is that corner.
    weights = merge (all (gaps > 0), 1 ./ gaps, double (! (gaps > 0)));
  endif
  t = reshape (means * weights / sum (weights), size (y));
endfunction
