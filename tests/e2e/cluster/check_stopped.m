## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

assert (stage, "interrupted");
assert (isfolder ("busy-2"));
## The workers end, whether or not Ctrl-C has closed the connections.
wait_until (@() system ("ps -e -o args | grep -q '[_]_ikm_pool__ work'") != 0);
try
  sclose (connections);
end_try_catch
wait_until (@no_process_is_left);
disp ("all is well");
