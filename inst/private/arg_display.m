## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Whether the option Display asks for output.

function shown = arg_display (caller, value)
  shown = arg_match (caller, "invalid-option", "Display", value,
                     {"off", "none", "on", "notify", "final", "iter", ...
                      "progress"}) > 2;
endfunction
