## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Whether all that runs in this namespace is its first process, this session
## and the idle pserver.  A process that has ended has an empty command line.

function none = no_process_is_left ()
  ids = str2double (readdir ("/proc"));
  none = true;
  for id = setdiff (ids(ids > 1), getpid ())'
    try
      command = fileread (sprintf ("/proc/%d/cmdline", id));
      none &= isempty (command) || any (strfind (command, "octave-pserver"));
    end_try_catch
  endfor
endfunction
