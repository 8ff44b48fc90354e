## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A key for rng_seed, whose columns are drawn from the CHOSEN generators.  Each
## generator seeds its own kind, so a user need only seed those that T uses.

function key = rng_key (chosen)
  draws = {@rand, @randn, @rande, @(m, n) randp(1e7, m, n), ...
           @(m, n) randg(1, m, n)};
  key = zeros (8, 5);
  for i = find (chosen)
    key(:,i) = typecast (draws{i} (4, 1), "uint32");
  endfor
endfunction
