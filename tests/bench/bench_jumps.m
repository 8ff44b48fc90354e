## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the geometric means of over_averaging on the VARIANTS of
## jump_problems, and its values on the Sioux Falls network.

function bench_jumps (variants)

  budgets = [20, 50, 200, 1000];
  for j = numel (variants):-1:1
    problems = jump_problems (variants(j));
    for i = 1:numel (problems)
      ratios(i,:,j) = arrayfun (@(K) over_averaging (problems(i), K), budgets);
    endfor
  endfor

  printf ("\nMaps that jump: error of auto over that of averaging\n\n");
  printf ("%-30s%s\n", "K", sprintf ("%9d", budgets));
  for i = 1:numel (problems)
    printf ("%-30s%s\n", problems(i).name,
            sprintf ("%9.2g", exp (mean (log (ratios(i,:,:) + eps), 3))));
  endfor
  if (isfile (fullfile (getenv ("IKM_DATA"), "SiouxFalls_net.tntp")))
    city = sioux_falls ();
    printf ("%-30s%s\n", city.name,
            sprintf ("%9.2g", arrayfun (@(K) over_averaging (city, K),
                                        budgets)));
  endif

endfunction
