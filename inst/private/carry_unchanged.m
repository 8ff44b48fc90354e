## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Raises an error if a global variable differs from what it is in BEFORE.

function carry_unchanged (before)
  after = carry_globals ();
  for [value, name] = before
    if (! (isfield (after, name) && isequaln (after.(name), value)))
      error ("the calls change the global %s, which workers cannot share",
             name);
    endif
  endfor
endfunction
