## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## An array that changes whenever one of Octave's random generators is drawn
## from.  Its columns are for rand, randn, rande, randp and randg.

function states = rng_states ()
  states = __ikm__ ("generators");
endfunction
