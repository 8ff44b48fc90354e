## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes the call TASK of T, with random streams that TASK decides.  The
## outcome has its answer or its error, and tells which generators it drew from.

function outcome = pool_outcome (T, task)

  ## After a death the numbers are new, since they may have caused it.
  rng_seed ([task.key; [task.number; task.deaths] * ones(1, 5)]);
  states = rng_states ();
  outcome = struct ("answer", [], "error", [], "drew", []);
  try
    outcome.answer = carry_pack (T (task.arguments{:}));
  catch failure
    outcome.error = struct ("message", failure.message,
                            "identifier", failure.identifier,
                            "stack", failure.stack);
  end_try_catch
  outcome.drew = any (rng_states () != states);

endfunction
