## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

function y = third (x)
  y = x / 3 + randn ();
endfunction
