## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Ends in Ctrl-C; check_stopped goes on from there.

1;

## A worker sends SIGNAL to TARGET, once its endless trial is under way.
function y = T (x, k, client, signal, target)
  y = cos (x);
  if (k == 1000 && getpid () != client)
    made = mkdir (sprintf ("busy-%d", signal));
    kill (target (), signal);
  endif
endfunction
client = getpid ();
start_server ();
connections = connect_server ();
trial = @(K, signal, target) ikm_compare (@(x, k) T (x, k, client, signal,
                                                     target), 1, K,
                                          "Methods", "km",
                                          "PassIteration", true,
                                          "UseParallel", connections);

fail ("trial (2000, SIG ().KILL, @getpid)", "workers ended early");
assert (isfolder ("busy-9"));

stage = "interrupted";
try
  trial (1e12, SIG ().INT, @() client);
end_try_catch
stage = "went on";
