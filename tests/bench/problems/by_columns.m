## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A, with each column scaled to a sum of 1.

function A = by_columns (A)
  A ./= sum (A, 1);
endfunction
