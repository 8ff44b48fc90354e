## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## X as one column, if LIKE is a struct or a cell, and otherwise as it is.  An
## error gives the path, from NAME on, of what does not have the form of LIKE.

function v = value_pack (caller, name, x, like)
  v = __ikm__ ("pack", caller, name, x, like);
endfunction
