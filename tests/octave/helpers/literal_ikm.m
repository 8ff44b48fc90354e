## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The paper's iteration, as printed: x_K, y_K, z_K, and all iterates as
## columns.

function [x, y, z, iterates] = literal_ikm (T, x, K, s, previous = x)

  at = @(sequence, k) sequence(min (k, end));
  for k = 1:K
    iterates(:,k) = x(:);
    y = x + at (s.alpha, k) * (x - previous);
    z = x + at (s.beta, k) * (x - previous);
    if (k < K)
      previous = x;
      x = (1 - at (s.lambda, k)) * y + at (s.lambda, k) * T (z);
    endif
  endfor

endfunction
