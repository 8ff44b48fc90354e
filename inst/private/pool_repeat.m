## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## As pool_here, for a call that only serves as a check.  The field "changed" of
## the outcome names a global variable that the call has changed, if any.  The
## globals are put back.

function outcome = pool_repeat (pool, task)

  before = carry_globals ();
  outcome = pool_here (pool, task);
  after = carry_globals ();
  outcome.changed = "";
  for [value, name] = before
    if (! (isfield (after, name) && isequaln (after.(name), value)))
      outcome.changed = name;
    endif
  endfor
  carry_globals (before);

endfunction
