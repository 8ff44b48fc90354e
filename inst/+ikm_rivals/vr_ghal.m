## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## y = ikm_rivals.vr_ghal (T, x1, K, D, sigma, c)
##
## The variance-reduced gradual Halpern method, after Diakonikolas, "Solving
## stochastic fixed-point equations with high probability".  If every sample of
## T is nonexpansive, its bound is of order K^(-1/2), up to logarithms.  It
## needs [Tx, Ty] = T (x, y), one sample at two points.
##
## D is the distance from x1 to a fixed point, and sigma the size of the noise.
## Each epoch anchors at its start, about half as strongly as the one before,
## and costs about four times as much.  The paper leaves constants open.  Here
## the last anchor has strength c(1) * sigma / (D * sqrt (K)), and pairs get the
## share c(2) of the spare calls; the default c was chosen by measurement.  A
## step clips one mean change, where the paper averages several.

function y = vr_ghal (T, x1, K, D, sigma, c = [4, 1/4])

  [lambda, steps, pairs, fresh] = epochs (K, sigma / D, c);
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
      t += min (norm (y(:) - before(:)) / norm (change(:)), 1) * change;
    endfor
    y = lambda(k) * anchor + (1 - lambda(k)) * t;
  endfor

endfunction

## For each epoch: the anchor's weight, the steps, the pairs of a step, and the
## calls of the first estimate.  Each step gets one pair before the spare calls
## are shared out.  beta is 1/2 or a little more, so as to end on LAST.
function [lambda, steps, pairs, fresh] = epochs (K, noise, c)
  last = min (max (c(1) * noise / sqrt (K), 4 / K), 1 / 2);
  count = ceil (-log2 (last));
  beta = last ^ (1 / count);
  level = beta .^ (1:count);
  lambda = level ./ (1 + level);
  steps = min (ceil (log (beta) ./ log (1 - lambda)), ceil (K / 2));
  spare = (K - sum (2 * steps - 1)) * level .^ -2 / sum (level .^ -2);
  pairs = 1 + floor (c(2) * spare ./ (2 * steps));
  fresh = 1 + floor (spare) - 2 * (pairs - 1) .* (steps - 1);
endfunction

## The point with the least sum of distances to three means, by Weiszfeld's
## iteration.  One wild sample cannot move it far.
function t = median_of_means (T, y, calls)
  groups = min (calls, 3);
  each = floor (calls / groups);
  means = zeros (numel (y), groups, class (y));
  for group = 1:groups
    for i = 1:each
      means(:,group) += T (y)(:) / each;
    endfor
  endfor
  t = mean (means, 2);
  for i = 1:50
    distances = norm (means - t, "columns")';
    nearness = min (distances) ./ distances;
    nearness(distances == 0) = 1;
    t = means * nearness / sum (nearness);
  endfor
  t = reshape (t, size (y));
endfunction
