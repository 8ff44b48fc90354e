## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The geometric mean of the calls that "auto" needs on so many DRAWS of the
## problem NAME in GROUP; see draw_problems.  An unsolved one counts as 1500.

function calls = typical_calls (group, name, draws)
  first = randi (1e6);
  for j = draws:-1:1
    problems = draw_problems (group, first + j);
    problem = problems(strcmp ({problems.name}, name));
    calls(j) = min (count_calls (problem, {}, 1500), 1500);
  endfor
  calls = exp (mean (log (calls)));
endfunction
