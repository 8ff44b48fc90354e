## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Returns the 2-norm of a matrix, and a unit vector that attains it.  For a
## large matrix the norm is an estimate from below, good to about 1e-4.

function [value, direction] = op_norm (A)

  guard = rng_keep ();
  rng_seed (0);
  A = double (A);
  scale = max (full (max (abs (A(:)))), realmin);
  [direction, square] = probe_stretch (@(v) gram_product (A, v / scale, scale),
                                       randn (columns (A), 1), 120);
  value = scale * sqrt (square);

endfunction

## Inside an anonymous function, A' would be formed anew for each product.
function v = gram_product (A, v, scale)
  v = A' * (A * v / scale);
endfunction
