## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The mean of COUNT answers at the column X, and their root-mean-square
## deviation, by Welford's updates.  The first answers are the columns of KNOWN.

function [average, sigma] = probe_sample (probe, x, count, known = [])

  if (isempty (known))
    known = probe.map (x);
  endif
  average = known(:,1);
  spread = 0;
  for i = 2:count
    if (i <= columns (known))
      change = known(:,i) - average;
    else
      change = probe.map (x) - average;
    endif
    average += change / i;
    spread = hypot (spread, norm (change) * sqrt (1 - 1 / i));
  endfor
  sigma = spread / sqrt (count - 1);

endfunction
