## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The index of NAME among NAMES, ignoring case.  Otherwise an error with ID
## that suggests a near name or lists them all; KIND says what the names are.

function index = arg_match (caller, id, kind, name, names)
  index = __ikm__ ("match", caller, id, kind, name, names);
endfunction
