## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs "auto" and RIVALS on one of basin_problems, to 1e-8 of the first
## residual.  CALLS has an entry for each, and RIGHT tells which of them ended
## at the answer of plain iteration.  Both are empty if that has none within
## BUDGET calls.

function [calls, right, plain_calls] = compare_basin (problem, rivals, budget)

  warning ("off", "Octave:singular-matrix", "local");
  warning ("off", "Octave:nearly-singular-matrix", "local");
  [T, x1] = deal (problem.T, problem.x1);
  tolerance = 1e-8 * norm ((x1 - T (x1))(:));
  [wanted, plain_calls] = rival_solve ("plain", T, x1, tolerance, budget);
  calls = right = [];
  if (isinf (plain_calls))
    return;
  endif

  [calls, ends{1}] = count_calls (problem, {}, budget);
  for rival = rivals
    [ends{end+1}, calls(end+1)] = rival_solve (rival{1}, T, x1, tolerance,
                                               budget);
  endfor
  key = problem.key (wanted)(:);
  right = isfinite (calls);
  right(right) = cellfun (@(x) norm (problem.key (x)(:) - key),
                          ends(right)) <= 1e-3 * norm (key);

endfunction
