## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## D of a small problem, by solving it; empty if that is not quickly done.
## Further arguments are options of ikm_solve.

function D = problem_distance (p, varargin)

  D = [];
  if (numel (p.x1) <= 500)
    [x, ~, info] = ikm_solve (p.T, p.x1, "TolFun", 1e-12, "MaxFunEvals", 5000,
                              "Display", "off", varargin{:});
    if (info == 1)
      D = norm (x - p.x1);
    endif
  endif

endfunction
