## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Frees a large array, as most sessions do sooner or later.  From then on glibc
## keeps the memory of T's temporaries between calls, so that a time no longer
## depends on what has run before it.

function settle_allocator ()
  zeros (3.9e6, 1);
endfunction
