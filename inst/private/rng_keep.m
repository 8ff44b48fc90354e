## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## An object that puts all of Octave's random generators back as they are now,
## when it goes out of scope.

function guard = rng_keep ()

  generators = {@rand, @randn, @rande, @randg, @randp};
  states = cellfun (@(g) g ("state"), generators, "UniformOutput", false);
  seeds = cellfun (@(g) g ("seed"), generators, "UniformOutput", false);
  ## Only a draw tells whether rand ("seed", s) has chosen the old generators.
  rand ();
  old = isequal (rand ("state"), states{1});
  restore (generators, states, seeds, old);
  guard = onCleanup (@() restore (generators, states, seeds, old));

endfunction

function restore (generators, states, seeds, old)
  for i = 1:numel (generators)
    generators{i} ("state", states{i});
  endfor
  if (old)
    for i = 1:numel (generators)
      generators{i} ("seed", seeds{i});
    endfor
  endif
endfunction
