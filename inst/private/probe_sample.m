## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The mean of COUNT answers at the column X, and their root-mean-square
## deviation, by Welford's updates.

function [average, sigma] = probe_sample (probe, x, count)

  average = probe.map (x);
  spread = 0;
  for i = 2:count
    change = probe.map (x) - average;
    average += change / i;
    spread = hypot (spread, norm (change) * sqrt (1 - 1 / i));
  endfor
  sigma = spread / sqrt (count - 1);

endfunction
