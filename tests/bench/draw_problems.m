## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## One of the files of problems, such as GROUP = "awkward", as a struct array
## with the fields name, T and x1.  VARIANT seeds their data.

function problems = draw_problems (group, variant)

  maker = [group, "_problems"];
  if (nargin (maker) > 0)
    problems = feval (maker, variant);
  else
    seed_all (variant);
    problems = cell2struct (feval (maker)(:,1:3), {"name", "T", "x1"}, 2);
  endif

endfunction
