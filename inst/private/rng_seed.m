## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Gives each of Octave's random generators a stream of its own, fixed by the
## whole numbers in KEY.

function rng_seed (key)
  rand ("state", [key(:); 1]);
  randn ("state", [key(:); 2]);
  rande ("state", [key(:); 3]);
  randg ("state", [key(:); 4]);
  randp ("state", [key(:); 5]);
endfunction
