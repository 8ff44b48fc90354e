## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The nearest positive semidefinite matrix.

function X = onto_psd (X)
  [V, levels] = eig ((X + X') / 2, "vector");
  X = (V .* max (levels', 0)) * V';
endfunction
