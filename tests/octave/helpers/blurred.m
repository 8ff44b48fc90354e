## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## T with Gaussian noise whose norm has the root mean square SIGMA.

function oracle = blurred (T, sigma)
  oracle = @(x) T (x) + sigma / sqrt (numel (x)) * randn (size (x));
endfunction
