## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The iteration in Octave, with the schedule computed beforehand and the step
## as its own state.

function x = octave_loop (T, x, K, schedule)

  [beta, lambda, m] = deal (schedule.beta, schedule.lambda, schedule.momentum);
  d = zeros (size (x), class (x));
  for k = 1:K
    z = x + beta(k) * d;
    d = m(k) * d - lambda(k) * (z - T (z));
    x += d;
  endfor

endfunction
