## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## True if F, which was made from TEXT, prints as that code again.  A misprint
## does not: Octave prints 'it''s' with a quote too few, and 0x1F without its
## prefix.  Comments and blanks may move, and from Octave 10 on each print adds
## parentheses round each matrix, cell and dynamic field name.

function same = carry_reads_back (text, f)
  bare = @(text) regexprep (text, '^ *[#%][^\n]*|[\s()]', "", "lineanchors");
  same = strcmp (bare (text), bare (carry_text (f)));
endfunction
