## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the geometric means of over_averaging on the VARIANTS of
## jump_problems.

function bench_jumps (variants)

  budgets = [20, 50, 200, 2000];
  for j = numel (variants):-1:1
    problems = jump_problems (variants(j));
    for i = 1:numel (problems)
      ratios(i,:,j) = arrayfun (@(K) over_averaging (problems(i), K), budgets);
    endfor
  endfor

  printf ("\nMaps that jump: error of auto over that of averaging\n\n");
  printf ("%-30s%s\n", "K", sprintf ("%8d", budgets));
  for i = 1:numel (problems)
    printf ("%-30s%s\n", problems(i).name,
            sprintf ("%8.2f", exp (mean (log (ratios(i,:,:)), 3))));
  endfor

endfunction
