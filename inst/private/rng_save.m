## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A function that puts all of Octave's random generators back as they are now.

function put_back = rng_save ()

  generators = {@rand, @randn, @rande, @randg, @randp};
  states = cellfun (@(g) g ("state"), generators, "UniformOutput", false);
  seeds = cellfun (@(g) g ("seed"), generators, "UniformOutput", false);
  ## Only a draw tells whether rand ("seed", s) has chosen the old generators.
  rand ();
  old = isequal (rand ("state"), states{1});
  put_back = @() restore (generators, states, seeds, old);
  put_back ();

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
