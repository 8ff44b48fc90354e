## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the calls that "auto" needs on the VARIANTS of erratic_problems.

function bench_erratic (variants)

  budget = 5000;
  for j = numel (variants):-1:1
    problems = draw_problems ("erratic", variants(j));
    calls(:,j) = arrayfun (@(p) count_calls (p, {}, budget), problems);
  endfor

  printf ("\nErratic maps: geometric mean of the calls, and runs unsolved\n\n");
  for i = 1:numel (problems)
    printf ("%-30s%8.0f%4d\n", problems(i).name,
            exp (mean (log (min (calls(i,:), budget)))),
            nnz (isinf (calls(i,:))));
  endfor

endfunction
