## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Seeds each of Octave's generators from the integers in SEED.

function seed_all (seed)

  generators = {@rand, @randn, @rande, @randg, @randp};
  for i = 1:numel (generators)
    generators{i} ("state", [seed, i]);
  endfor

endfunction
