## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Refuses WHAT if its BYTES are more than this process can still get.

function arg_memory (caller, bytes, what, remedy)
  __ikm__ ("memory", caller, bytes, what, remedy);
endfunction
