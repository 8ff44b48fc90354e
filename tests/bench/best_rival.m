## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The root-mean-square residuals, over TRIALS runs of K calls on the problem P,
## of iKM and of averaged KM with its relaxation tuned in hindsight.
##
## Each run begins with P.SEED (TRIAL), so all relaxations meet the same noise.
## On noise of their own, the best would often be just the luckiest.

function [ikm, km] = best_rival (p, K, trials)

  ikm = rms_residual (p, K, trials);
  relaxations = [1, 0.5, 0.15, 0.05, 0.015, 0.005, 0.0015];
  averaged = @(i) rms_residual (p, K, trials, "Method", "km", "Average", true,
                                "Relaxation", relaxations(i));
  km = [averaged(1), averaged(2), averaged(3)];
  while (numel (km) < numel (relaxations) && km(end) == min (km))
    km(end+1) = averaged (numel (km) + 1);
  endwhile
  km = min (km);

endfunction

function r = rms_residual (p, K, trials, varargin)
  for trial = trials:-1:1
    p.seed (trial);
    x = ikm_solve (p.oracle, p.x1, K, varargin{:}, "Display", "off");
    r(trial) = norm (x - p.T (x));
  endfor
  r = min (sqrt (meansq (r)), Inf);
endfunction
