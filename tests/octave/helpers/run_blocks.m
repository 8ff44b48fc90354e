## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs the test blocks of FILE, and prints a TAP line for each.

function run_blocks (file)

  warning ("off", "Octave:gnuplot-graphics");
  rand ("state", 1);
  randn ("state", 1);
  [passed, total, ~, ~, absent, unmet] = test (file, "quiet", stdout);
  printf ("\n%s", repmat ("ok\n", 1, passed));
  printf ("%s", repmat ("not ok\n", 1, total - passed));
  printf ("%s", repmat ("ok # skip\n", 1, absent + unmet));
  printf ("1..%d\n", total + absent + unmet);

endfunction
