## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The inverse of value_pack.

function x = value_unpack (v, like)
  x = __ikm__ ("unpack", "ikm", v, like);
endfunction
