## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Ends in Ctrl-C; check_stopped goes on from there.

1;

## Once two workers are in their endless trials, one sends SIGNAL to TARGET.
function y = T (x, k, signal, target)
  y = cos (x);
  if (k == 1000)
    [~, is_second] = mkdir (sprintf ("busy-%d", signal));
    if (! isempty (is_second) || nproc ("current") == 1)
      kill (target (), signal);
    endif
  endif
endfunction
endless = @(signal, target) ikm_compare (@(x, k) T (x, k, signal, target), 1,
                                         1e12, "PassIteration", true,
                                         "UseParallel", connect_server ());

start_server ();
fail ("endless (SIG ().KILL, @getpid)", "a worker of the cluster ended early");
assert (isfolder ("busy-9"));
wait_until (@no_process_is_left);

client = getpid ();
stage = "interrupted";
try
  endless (SIG ().INT, @() client);
end_try_catch
stage = "went on";
