## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What came of CALL: its answer, or its error.  DREW tells which generators it
## used in a worker, and TROUBLE why it should not have been made there.

function outcome = pool_outcome (call)

  outcome = struct ("answer", [], "error", [], "drew", false (1, 5),
                    "trouble", "");
  try
    outcome.answer = call ();
  catch failure
    outcome.error = struct ("message", failure.message,
                            "identifier", failure.identifier);
  end_try_catch

endfunction
