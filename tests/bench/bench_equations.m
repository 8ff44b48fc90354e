## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the calls in which "auto", given T(x) = x - f(x), and fsolve bring the
## norm of f to 1e-9 on equation_problems, from 1, 10 and 100 times their
## starts.  A start of zero becomes 10 or 100 in every entry.

function bench_equations ()

  printf ("\nEquations: calls of auto / of fsolve (Inf: not within 5000)\n\n");
  calls = [];
  for problem = equation_problems ()'
    problem.T = @(x) x - problem.f (x);
    start = problem.x1;
    for factor = [1, 10, 100]
      problem.x1 = factor * (start + (factor > 1 && ! any (start)));
      calls(:,end+1) = [count_calls(problem, {}, 5000, 1e-9);
                        count_calls(problem, "fsolve", 5000, 1e-9)];
    endfor
    printf ("%-28s%s\n", problem.name,
            sprintf ("%6d/%-5d", calls(:,end-2:end)));
  endfor
  both = all (isfinite (calls));
  printf ("\nOf %d, auto solves %d and fsolve %d.\n", columns (calls),
          sum (isfinite (calls), 2));
  printf ("Where both do, auto over fsolve: geometric mean %.2f\n",
          exp ([1, -1] * mean (log (calls(:,both)), 2)));

endfunction
