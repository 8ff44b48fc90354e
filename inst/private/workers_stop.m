## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Ends the workers of parcellfun, busy or not.

function workers_stop ()
  ## Quietly, since the pipe to a worker that is killed breaks.
  evalc ("parcellfun_set_nproc (0); pause (0);");
  [~] = __ikm__ ("forget-pipe");
endfunction
