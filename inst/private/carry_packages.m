## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The names of the packages that are loaded.

function names = carry_packages ()
  packages = pkg ("list");
  names = cellfun (@(p) p.name, packages(cellfun (@(p) p.loaded, packages)),
                   "UniformOutput", false);
endfunction
