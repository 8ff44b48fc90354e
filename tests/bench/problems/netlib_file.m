## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Where Debian's coinor-libcoinutils-dev puts a Netlib linear program.

function file = netlib_file (name)
  file = ["/usr/share/coin/Data/Sample/", name, ".mps"];
endfunction
