## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Overlays the struct of defaults OPTIONS with ARGS, which are read as
## ikm_solve reads its own: structs, then name-value pairs.

function options = arg_options (caller, args, options)
  options = __ikm__ ("options", caller, args, options);
endfunction
