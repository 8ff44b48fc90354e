## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

function text = arg_size (value)
  text = sprintf ("%dx", size (value))(1:end-1);
endfunction
