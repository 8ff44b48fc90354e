## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The width of the differences for theta(J) under noise, when PAIRS of them
## will be averaged.  It makes CALLS calls.  WIDTH has these fields:
##
##   scale, extent   changes of theta(J) and of x that count as large
##   share           the part of those by which a difference may move
##   jumps           whether narrower differences would be much noisier
##
## A wide difference has a bias of about the square of its relative width.  A
## narrow one has much noise if the samples jump.  The width is chosen so that
## the bias is a fraction of the standard error.

function [width, calls] = sensitivity_width (problem, j, pairs)

  widest = 0.2;
  bias_share = 0.1;
  scale = double (abs (problem.theta(j)));
  scale += scale == 0;
  draws = ceil (sqrt (pairs) / 2);
  share = widest;
  calls = 0;
  for attempt = 1:3
    [middles, wide, narrow] = pilot (problem, j, share * scale, draws);
    calls += 4 * draws;
    drive = norm (mean (wide, 2));
    extent = max (norm (double ([problem.x; problem.typical])), scale * drive);
    error_share = (spread (wide) / drive + spread (middles) / extent) ...
                  / sqrt (pairs);
    best = min (sqrt (bias_share * error_share), widest);
    ## T may curve on a much smaller scale than theta, or fail nearby.
    bias = norm (mean (wide - narrow, 2)) ...
           - 4 * spread (wide - narrow) / sqrt (draws);
    if (isnan (bias))
      best = share / 8;
    elseif (bias > 0)
      best = min (best, share * sqrt (bias_share * error_share * drive / bias));
    endif
    last = share;
    share = max (min (best, share), eps (class (problem.x)) ^ (1 / 3));
    if (share > last / 4)
      break;
    endif
  endfor
  jumps = ! (spread (wide - narrow) < spread (wide) / 2
             || norm (wide - narrow, "fro") < norm (wide, "fro") / 10);
  width = struct ("scale", scale, "extent", extent + (extent == 0),
                  "share", share, "jumps", jumps);

endfunction

## Differences of the width H, and of a quarter of it, from the same draws.
function [middles, wide, narrow] = pilot (problem, j, h, draws)
  middles = wide = narrow = zeros (numel (problem.x), draws);
  for k = 1:draws
    narrow(:,k) = __ikm__ ("rewinding", "ikm_sensitivity",
                           @() nthargout (2, @sensitivity_pair, problem, j,
                                          problem.x, 0, h / 4));
    [middles(:,k), wide(:,k)] = sensitivity_pair (problem, j, problem.x, 0, h);
  endfor
endfunction

## The root-mean-square distance of the columns from their mean.
function value = spread (samples)
  value = norm (samples - mean (samples, 2), "fro") ...
          / sqrt (columns (samples) - 1);
endfunction
