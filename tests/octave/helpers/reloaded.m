## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## VALUE after save and load.

function value = reloaded (value, format = "-text")
  file = tempname ();
  save (format, file, "value");
  value = load (file).value;
  delete (file);
endfunction
