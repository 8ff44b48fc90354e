## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the calls that "auto" and three rivals need to reach 1e-8 of the first
## residual on the VARIANTS of proximal_problems, as geometric means.  A run
## that has not got there within 4000 calls counts as 4000.

function bench_proximal (variants)

  budget = 4000;
  for j = numel (variants):-1:1
    problems = proximal_problems (variants(j));
    for i = 1:numel (problems)
      p = problems(i);
      calls(i,:,j) = [count_calls(p, {}, budget), ...
                      rival_calls("type1", p.T, p.x1, budget), ...
                      rival_calls("aa1s", p.T, p.x1, budget), ...
                      rival_calls("fista", p.short, p.x1, budget)];
    endfor
  endfor

  unsolved = sum (sum (isinf (calls), 1), 3);
  calls = min (calls, budget);
  ratios = calls(:,1,:) ./ min (calls(:,2:end,:), [], 2);
  typical = exp (mean (log ([calls, ratios]), 3));
  printf ("\nProximal-gradient maps: calls, and auto over the best rival\n\n");
  printf ("%-30s%s\n", "",
          sprintf ("%8s", "auto", "type I", "AA-I-S", "FISTA", "ratio"));
  for i = 1:numel (problems)
    printf ("%-30s%8.0f%8.0f%8.0f%8.0f%8.2f\n", problems(i).name, typical(i,:));
  endfor
  printf ("\n%-30s%8.0f%8.0f%8.0f%8.0f%8.2f\n", "all",
          exp (mean (log (typical))));
  printf ("%-30s%8d%8d%8d%8d\n", "runs unsolved", unsolved);
  printf ("The worst run has the ratio %.2f\n", max (ratios(:)));

endfunction

function calls = rival_calls (name, T, x1, budget)
  [~, calls] = rival_solve (name, T, x1, 1e-8 * norm (x1 - T (x1)), budget);
endfunction
