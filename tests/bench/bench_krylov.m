## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the calls of "auto" and of GMRES without restarts on the VARIANTS of
## krylov_problems.  Both counts include a call that measures the last residual.

function bench_krylov (variants)

  for j = numel (variants):-1:1
    problems = krylov_problems (variants(j));
    for i = 1:numel (problems)
      [T, x1] = deal (problems(i).T, problems(i).x1);
      [~, calls] = rival_solve ("gmres", T, x1, 1e-8 * norm ((x1 - T (x1))(:)),
                                300);
      theirs(i,j) = calls + 1;
      ours(i,j) = count_calls (problems(i), {}, 20000);
    endfor
  endfor

  ratios = merge (isfinite (theirs), ours ./ theirs, NaN);
  printf ("\nAffine maps: calls of auto / of GMRES (Inf: not within 300)\n\n");
  for i = 1:numel (problems)
    printf ("%-30s%s\n", problems(i).name,
            sprintf ("%6d/%-4d", [ours(i,:); theirs(i,:)]));
  endfor
  ratios = ratios(! isnan (ratios));
  printf ("\nauto over GMRES: geometric mean %.2f, worst %.2f\n",
          exp (mean (log (ratios))), max (ratios));

endfunction
