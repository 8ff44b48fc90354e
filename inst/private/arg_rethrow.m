## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Raises FAILURE again, in the name of CALLER if it was ikm_solve's own.

function arg_rethrow (caller, failure)

  if (strncmp (failure.identifier, "ikm:", 4))
    error (failure.identifier, "%s",
           regexprep (failure.message, "^ikm_solve", caller));
  endif
  rethrow (failure);

endfunction
