## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

function file = data_file (name)
  file = fullfile (getenv ("IKM_DATA"), name);
endfunction
