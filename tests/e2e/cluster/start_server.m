## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Starts a pserver, which does not know this package, and waits for its port.

function start_server ()
  pkg load parallel;
  ## The function pserver cannot pass options on.
  program = glob ({"/usr/libexec/octave-pserver",
                   fullfile(fileparts (which ("pserver")), "bin", "*")}){1};
  [~, ~] = system (sprintf ("'%s' --no-auth --octave-binary '%s'", program,
                            fullfile (OCTAVE_HOME (), "bin", "octave-cli")));
  wait_until (@() system ("ss -ltn | grep -q :12502") == 0);
endfunction
