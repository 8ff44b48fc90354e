## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes a worker of parcellfun end with the session that started it, which is
## PARCEL.parent if that is known.  TIE names the service of __ikm__ for that.

function workers_tie (parcel, tie)

  if (any (strncmp (argv (), "pkg load parallel; __rfeval_slave__", 35)))
    history_save (false);
    [~] = __ikm__ (tie);
  endif
  ## A session that died before that tie was made would not end this one.
  if (isunix () && isfield (parcel, "parent") && getppid () != parcel.parent)
    error ("the session that started this worker has ended");
  endif

endfunction
