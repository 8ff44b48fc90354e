## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The nearest column to X whose entries are nonnegative and add up to 1.

function y = onto_simplex (x)
  y = max (x - max ((cumsum (sort (x, "descend")) - 1) ./ (1:numel (x))'), 0);
endfunction
