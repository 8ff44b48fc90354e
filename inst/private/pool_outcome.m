## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes the call TASK of T, with random streams that TASK decides.  The outcome
## has its answer or its error, and tells which generators it drew from.
##
## In the ROLE "in session", the generators are put back afterwards.  "as check"
## also puts back the globals, and names one that the call has changed.

function outcome = pool_outcome (T, task, role = "in worker")

  if (strcmp (role, "in worker"))
    outcome = make_call (T, task, role);
    return;
  endif
  put_back = rng_save ();
  unwind_protect
    outcome = make_call (T, task, role);
  unwind_protect_cleanup
    put_back ();
  end_unwind_protect

endfunction

function outcome = make_call (T, task, role)

  if (strcmp (role, "as check"))
    before = carry_globals ();
  endif
  ## After a death the numbers are new, since they may have caused it.
  rng_seed ([task.key; [task.number; task.deaths] * ones(1, 5)]);
  states = rng_states ();
  outcome = struct ("answer", [], "error", [], "drew", [], "changed", "");
  try
    outcome.answer = carry_pack (T (task.arguments{:}));
  catch failure
    outcome.error = struct ("message", failure.message,
                            "identifier", failure.identifier,
                            "stack", failure.stack);
  end_try_catch
  outcome.drew = any (rng_states () != states);

  if (strcmp (role, "as check"))
    after = carry_globals ();
    for [value, name] = before
      if (! (isfield (after, name) && isequaln (after.(name), value)))
        outcome.changed = name;
      endif
    endfor
    carry_globals (before);
  endif

endfunction
