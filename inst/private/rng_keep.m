## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## An object that puts all of Octave's random generators back as they are now,
## when it goes out of scope.  Octave ignores a Ctrl-C that comes at that
## moment, so code that runs in the middle of a solve must use rng_save.

function guard = rng_keep ()
  guard = onCleanup (rng_save ());
endfunction
