## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The jobs, dealt by their WORK into shares for so many WORKERS.  Many shares
## keep all workers busy to the end, but each has a cost of its own.

function shares = compare_shares (work, workers)
  count = min (numel (work), 16 * workers);
  [~, order] = sort (work', "descend");
  shares = arrayfun (@(i) order(i:count:end), 1:count, "UniformOutput", false);
endfunction
