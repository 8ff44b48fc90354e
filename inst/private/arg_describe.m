## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What the user passed, for a message: 2.5, "abc" or a 2x3 cell.

function text = arg_describe (value)
  text = __ikm__ ("describe", value);
endfunction
