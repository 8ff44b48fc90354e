## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Loads the package parallel until GUARD goes out of scope.

function guard = workers_package ()

  before = carry_packages ();
  pkg load parallel;
  added = setdiff (carry_packages (), before);
  guard = onCleanup (@() unload (added));

endfunction

function unload (names)
  if (! isempty (names))
    pkg ("unload", names{:});
  endif
endfunction
