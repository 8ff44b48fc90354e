## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Ends in Ctrl-C; check_stopped goes on from there.

1;

function x = seeded_run (T, where)
  randn ("state", 1);
  x = ikm_solve (T, [0; 0], 6, "BatchSize", 5, "UseParallel", where);
endfunction

## The first call that can make the folder MARK sends SIGNAL to TARGET.
function y = signalling (x, mark, signal, target)
  [~, is_second] = mkdir (mark);
  if (isempty (is_second))
    kill (target (), signal);
    pause (600);
  endif
  y = cos (x);
endfunction

start_server ();
[~] = rmdir ("busy-2");
noisy = @(x) x / 2 + randn (2, 1);
exact = seeded_run (@cos, false);
warning ("error", "ikm:serial-run");

## Two connections to one server stand for two servers.
connections = connect_server ({"127.0.0.1", "localhost"});
network_set (connections(3), "nlocaljobs", 0);
state = @() {network_get_info(connections), ...
             rfeval(@() {path(), pwd(), who("global"), randn("state"), ...
                         waitpid(-1, WNOHANG ())}, 1, [], connections(2))};
before = state ();
assert (seeded_run (noisy, connections), seeded_run (noisy, true));
killing = @(mark, target) @(x) signalling (x, mark, SIG ().KILL, target);
assert (seeded_run (killing ("no-worker", @getpid), connections), exact);
assert (isfolder ("no-worker"));
fail ("seeded_run (@(x) error ('too bad'), connections)", "too bad");
assert (state (), before);

warning ("on", "ikm:serial-run");
assert (seeded_run (killing ("no-server", @getppid), connections), exact);
assert (any (strfind (lastwarn (), "the cluster has failed")));
wait_until (@no_process_is_left);

client = getpid ();
stage = "interrupted";
connections = connect_server ();
try
  seeded_run (@(x) signalling (x, "busy-2", SIG ().INT, @() client),
              connections);
end_try_catch
stage = "went on";
