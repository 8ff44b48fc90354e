## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Whether a RATIO that is not provably above 1 may still be so.

function answer = probe_in_doubt (probe, ratio)
  answer = isnan (ratio) | (probe.random & ratio > 1.001);
endfunction
