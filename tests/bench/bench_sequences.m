## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the calls for each problem of the sequences in sequence_problems: of
## "auto" cold, of "auto" with WarmStart, and of IQN-ILS.  That gets the depth
## of reuse and the filter that turn out best for each sequence.  All three stop
## at the same residual.  Then come warm starts from an unrelated T.

function bench_sequences (variants)

  printf ("\nSequences of related problems: calls and ms for each problem\n\n");
  printf ("%-32s%8s%8s%8s%7s%7s%9s%8s%8s\n", "", "cold", "warm", "IQN-ILS",
          "depth", "ratio", "ms: cold", "warm", "IQN-ILS");
  kinds = {};
  ratios = [];
  for variant = variants
    for problem = sequence_problems (variant)'
      [cold, cold_time] = run_sequence (problem, @cold_step);
      [warm, warm_time] = run_sequence (problem, @warm_step);
      [rival, rival_time, depth] = best_iqn_ils (problem);
      printf ("%-32s%8.2f%8.2f%8.2f%7d%7.2f%9.2f%8.2f%8.2f\n",
              [problem.kind, ", ", problem.name], cold, warm, rival, depth,
              warm / rival, 1e3 * [cold_time, warm_time, rival_time]);
      fflush (stdout);
      ## A sequence that IQN-ILS cannot solve is left out of the means.
      if (isfinite (rival))
        kinds{end+1} = problem.kind;
        ratios(end+1,:) = [warm / rival, warm_time / rival_time];
      endif
    endfor
  endfor

  printf ("\nWarmStart over IQN-ILS, geometric means of calls and of time\n");
  for kind = [unique(kinds), {"all"}]
    chosen = strcmp (kinds, kind) | strcmp (kind, "all");
    printf ("  %-18s%6.2f%6.2f\n", kind{1},
            exp (mean (log (ratios(chosen,:)), 1)));
  endfor
  unrelated (variants);

endfunction

## The mean calls and seconds for a problem.  It gives up beyond MOST calls.
function [calls, seconds] = run_sequence (problem, step, most = Inf)
  X = repmat (problem.x1, 1, 3);
  [calls, kept, begun] = deal (0, [], cputime ());
  for t = 1:problem.count
    [x, used, kept] = step (problem.map (t, X), X(:,1), problem.tolerance,
                            kept);
    X = [x, X(:,1:2)];
    calls += used / problem.count;
    if (calls >= most)
      calls = Inf;
      break;
    endif
  endfor
  seconds = (cputime () - begun) / problem.count;
endfunction

function [x, calls, output] = warm_step (T, x, tolerance, output)
  [x, ~, info, output] = ikm_solve (T, x, "TolFun", tolerance,
                                    "WarmStart", output);
  calls = merge (info == 1, output.funcCount, Inf);
endfunction

function [x, calls, none] = cold_step (T, x, tolerance, none)
  [x, calls] = warm_step (T, x, tolerance, []);
endfunction

function [calls, seconds, best_depth] = best_iqn_ils (problem)
  warning ("off", "Octave:singular-matrix", "local");
  warning ("off", "Octave:nearly-singular-matrix", "local");
  [calls, seconds, best_depth] = deal (Inf, NaN, NaN);
  for filter = [1e-2, 1e-5]
    for depth = [8, 100, 3, 20, 1, 0]
      step = @(T, x, tolerance, kept) iqn_ils (T, x, tolerance, kept, depth,
                                               filter, 200);
      [used, time] = run_sequence (problem, step, calls);
      if (used < calls)
        [calls, seconds, best_depth] = deal (used, time, depth);
      endif
    endfor
  endfor
endfunction

## The earlier T is affine, with slopes near 1, between -1 and 1, or steep.
function unrelated (variants)
  warning ("off", "Octave:singular-matrix", "local");
  warning ("off", "Octave:nearly-singular-matrix", "local");
  slopes = {@(u) 1 - 10 .^ (-3 * u), @(u) 2 * u - 1, @(u) 1 - 10 .^ (2 * u)};
  ratios = same = [];
  for variant = variants
    for problem = basin_problems (variant)'
      [T, x1, n] = deal (problem.T, problem.x1, numel (problem.x1));
      goal = {"TolFun", 1e-8 * norm((x1 - T (x1))(:)), "MaxFunEvals", 2000, ...
              "Display", "off"};
      [wanted, ~, info, cold] = ikm_solve (T, x1, goal{:});
      for slope = slopes(1:3*(info == 1 && n <= 300))
        Q = orth (randn (n));
        [A, b] = deal (Q * diag (slope{1} (rand (n, 1))) * Q', randn (n, 1));
        [~, ~, ~, old] = ikm_solve (@(x) reshape (A * x(:) + b, size (x)), x1,
                                    "Display", "off");
        [x, ~, info, warm] = ikm_solve (T, x1, goal{:}, "WarmStart", old);
        key = problem.key (wanted)(:);
        ratios(end+1) = warm.funcCount / cold.funcCount;
        same(end+1) = info == 1 && (norm (problem.key (x)(:) - key)
                                    <= 1e-3 * max (norm (key), 0.01));
      endfor
    endfor
  endfor
  printf ("\nWarmStart from an unrelated T, over a cold start, in %d runs:\n",
          numel (ratios));
  printf ("  calls: geometric mean %.2f, worst %.2f, above 1.25 in %d\n",
          exp (mean (log (ratios))), max (ratios), nnz (ratios > 1.25));
  printf ("  the same fixed point in %d\n", nnz (same));
endfunction
