## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Refuses WHAT if its BYTES are more than the system says is free.

function arg_memory (caller, bytes, what, remedy)

  if (bytes < 1e8)
    return;
  endif
  try
    usage = memory ();
    available = min (usage.MemAvailableAllArrays,
                     address_limit () - usage.mem_used_octave);
  catch
    return;  # memory () is not there on every system.
  end_try_catch
  if (bytes > available)
    arg_fail (caller, "out-of-memory",
              "%s needs %.3g GB of memory, and %.3g GB is available; %s", what,
              bytes / 1e9, available / 1e9, remedy);
  endif

endfunction

## What "ulimit -v" has set.
function bytes = address_limit ()
  bytes = Inf;
  if (isfile ("/proc/self/limits"))
    limit = regexp (fileread ("/proc/self/limits"), 'address space +(\S+)',
                    "tokens", "once");
    bytes = min (bytes, str2double (limit{1}));
  endif
endfunction
