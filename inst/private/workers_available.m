## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Whether the package parallel is installed.  If not, CALLER warns that its
## WORK, such as "trials", runs serially.

function available = workers_available (caller, work)

  available = ! isempty (pkg ("list", "parallel"));
  if (! available)
    warning ("ikm:no-parallel",
             ["%s: UseParallel needs the Octave Forge package parallel, ", ...
              "so the %s run serially; install it with \"pkg install ", ...
              "-forge struct parallel\", or on Debian as octave-parallel\n"],
             caller, work);
  endif

endfunction
