## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The distance of "auto" from the solution of one of jump_problems after K
## calls, over that of averaging with steps 1/k.  The latter zigzags, so it is
## taken as a root mean square over the last fifth of the calls.

function ratio = over_averaging (problem, K)

  x = problem.x1;
  for k = 1:K
    x += (problem.T (x) - x) / (k + 1);
    distances(k) = norm (x - problem.solution);
  endfor
  x = ikm_solve (problem.T, problem.x1, K, "Method", "auto", "Display", "off");
  theirs = sqrt (meansq (distances(ceil (0.8 * K):K)));
  ratio = norm (x - problem.solution) / theirs;

endfunction
