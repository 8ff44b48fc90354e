## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

function states = rng_states ()
  states = {rand("state"), randn("state"), rande("state"), randg("state"), ...
            randp("state")};
endfunction
