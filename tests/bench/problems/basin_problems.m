## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Maps that are not nonexpansive and as a rule have several fixed points, from
## random starts, as a struct array with the fields name, T, x1 and key.  Two
## fixed points are the same answer if their keys agree; a key leaves out what
## the problem does not determine, such as the scale of a factor.  VARIANT seeds
## the data.  GROUPS names the files of problems to draw from.

function problems = basin_problems (variant,
                                    groups = {"estimation", "field", ...
                                              "assorted"})

  rows = {};
  for group = groups
    rand ("state", variant);
    randn ("state", variant);
    rows = [rows; feval([group{1}, "_problems"])];
  endfor
  rows(cellfun (@isempty, rows(:,4)),4) = {@(x) x};
  problems = cell2struct (rows, {"name", "T", "x1", "key"}, 2);

endfunction
