## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Asserts that the message of RUN matches PATTERN.

function says (run, pattern)
  assert (! isempty (regexp (run.message, pattern)), run.message);
endfunction
