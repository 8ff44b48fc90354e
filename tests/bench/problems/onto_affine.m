## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The projection on the solutions of A x = b.

function project = onto_affine (A, b)
  inverse = pinv (A);
  project = @(x) x - inverse * (A * x - b);
endfunction
