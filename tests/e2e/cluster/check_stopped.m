## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

assert (stage, "interrupted");
assert (isfolder ("busy-2"));
wait_until (@no_process_is_left);
disp ("all is well");
