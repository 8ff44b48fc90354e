## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Gives each of Octave's random generators a stream of its own, fixed by the
## whole numbers in KEY.  That is a vector, or has a column for each generator
## in the order of rng_states.

function rng_seed (key)
  if (isvector (key))
    key = key(:) * ones (1, 5);
  endif
  rand ("state", [key(:,1); 1]);
  randn ("state", [key(:,2); 2]);
  rande ("state", [key(:,3); 3]);
  randg ("state", [key(:,5); 4]);
  randp ("state", [key(:,4); 5]);
endfunction
