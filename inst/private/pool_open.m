## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Starts workers for T.  WHERE is true for this machine, or connections from
## pconnect.  COUNT is the number of workers on this machine, or 0 for one on
## each core.

function pool = pool_open (caller, T, where, count)

  ## TOLERANCE and REPEATS are for pool_verify.  LAST is the latest call that a
  ## worker has answered, unless it has been verified.
  pool = struct ("caller", caller, "T", T, "workers", [], "trouble", "",
                 "tolerance", 0, "repeats", 8, "verified", false, "last", [],
                 "expected", [], "calls", 0, "drew", false (1, 5),
                 "warned", false);

  is_cluster = isa (where, "pconnections");
  if (is_cluster)
    hosts = worker_servers (caller, where);
    ## Other processors and libraries may round in other ways.
    pool.tolerance = 1e-6;
  else
    hosts = repmat ({@worker_host}, 1,
                    merge (count > 0, count, nproc ("current")));
    ## An idle Octave takes some 30 MB that it does not share.
    arg_memory (caller, 30e6 * numel (hosts), "this many Workers",
                "ask for fewer");
  endif
  try
    pool.parcel = struct ("session", carry_session (is_cluster),
                          "T", carry_pack (T));
    pool.workers = worker_start (hosts, pool.parcel);
  catch failure
    pool.trouble = failure.message;
  end_try_catch

endfunction
