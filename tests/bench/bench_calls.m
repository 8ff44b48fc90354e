## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the calls of T that each method needs on the problems of
## call_problems, and how "auto" compares with the best of four rivals.  Then
## come maps with several fixed points, ten draws for each variant; affine
## maps; proximal-gradient maps; maps that jump; erratic ones; equations; all
## of these in disguises; sequences of related problems; and derivatives.

function bench_calls (variants)

  methods = {"auto",     {};
             "Picard",   {"Method", "km", "Relaxation", 1};
             "KM",       {"Method", "km"};
             "Halpern",  {"Method", "halpern"};
             "AA(10)",   {"Method", "anderson", "Memory", 10};
             "anderson", {"Method", "anderson"};
             "ikm",      {"Method", "ikm"};
             "fastkm",   {"Method", "fastkm"};
             "fsolve",   "fsolve"};
  rivals = 2:5;
  budget = 20000;

  counts = [];
  for variant = variants
    printf ("\nVariant %d: calls to reach 1e-8 of the first residual\n",
            variant);
    printf ("(-: not within %d calls; blank: not feasible)\n\n", budget);
    printf ("%-36s%s%7s\n", "", sprintf ("%9s", methods{:,1}), "ratio");
    for problem = call_problems (variant)'
      row = cellfun (@(options) count_calls (problem, options, budget),
                     methods(:,2)');
      counts(end+1,:) = row;
      printf ("%-36s%s%s\n", problem.name, cells ("%9d", row),
              cells ("%7.2f", ratio (row, rivals)));
      fflush (stdout);
    endfor
  endfor

  solved = isfinite (counts);
  printf ("\n%-36s%s\n", sprintf ("solved, of %d", rows (counts)),
          cells ("%9d", sum (solved)));
  ratios = ratio (counts, rivals)(any (solved(:,rivals), 2));
  printf ("solved by some method but not by auto: %d\n",
          nnz (any (solved, 2) & ! solved(:,1)));
  printf ("auto over the best of %s, where one of those solves:\n",
          strjoin (methods(rivals,1)', ", "));
  printf ("  geometric mean %.2f, worst %.2f\n", exp (mean (log (ratios))),
          max (ratios));

  draws = (100 * variants + (1:10)')(:)';
  bench_basins (draws);
  printf ("\nThe same on kinds that have not guided the design of auto:\n");
  bench_basins (draws, {"held_out"});
  bench_krylov (variants);
  bench_proximal (variants);
  bench_jumps (draws);
  bench_erratic (draws);
  bench_equations ();
  bench_disguises (variants);
  bench_sequences (variants);
  bench_sensitivity (variants(1) + (1:40));

endfunction

function r = ratio (counts, rivals)
  best = min (counts(:,rivals), [], 2);
  r = merge (isfinite (best), counts(:,1) ./ best, NaN);
endfunction

function text = cells (format, values)
  text = strrep (strrep (sprintf (format, values), "Inf", "  -"), "NaN", "   ");
endfunction
