## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Starts up to COUNT fresh workers for parcellfun, and returns their number.

function count = workers_start (count)

  ## Workers left from an earlier call would have old functions and settings.
  workers_stop ();
  ## Workers keep this session's number of threads, since it decides how BLAS
  ## rounds.  So their idle threads must sleep, and not spin.
  settings = {"OMP_WAIT_POLICY", "passive"; "OPENBLAS_THREAD_TIMEOUT", "4"};
  unset = cellfun (@(name) isempty (getenv (name)), settings(:,1));
  settings = settings(unset,:);
  unwind_protect
    cellfun (@setenv, settings(:,1), settings(:,2));
    count = parcellfun_set_nproc (count);
  unwind_protect_cleanup
    cellfun (@unsetenv, settings(:,1));
  end_unwind_protect

endfunction
