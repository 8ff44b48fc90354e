## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## octave_loop taken apart into updates in place, which spares all temporaries
## but one.  It is the fastest form in Octave that we know.

function x = octave_loop_in_place (T, x, K, schedule)

  [beta, lambda, m] = deal (schedule.beta, schedule.lambda, schedule.momentum);
  d = zeros (size (x), class (x));
  for k = 1:K
    z = beta(k) * d;
    z += x;
    z -= T (z);
    z *= lambda(k);
    d *= m(k);
    d -= z;
    x += d;
  endfor

endfunction
