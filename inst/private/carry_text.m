## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The code of an anonymous function, or of one from the prompt given by name.
## Octave prints an empty cell with its size, which is mended here.

function text = carry_text (f)
  if (ischar (f))
    text = __get_cmdline_fcn_txt__ (f);
  else
    text = func2str (f);
  endif
  text = strrep (text, "{}(0x0)\n", "{}");
endfunction
