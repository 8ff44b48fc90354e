## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Escapes a user's TEXT, so that the figure of the graphics object PARENT shows
## it as it was typed.  Every text of the user's must pass through here.
##
## All toolkits read text as TeX.  For gnuplot, Octave also pastes it into a
## quoted string of a command, where a quote would end the string and backticks
## would run a program.  Gnuplot decodes octal codes only after it has looked
## for those, and Octave's own translation of TeX leaves such codes alone.

function text = plot_text (parent, text)

  text = __u8_validate__ (text);
  text(text < 32 & text >= 0 | text == 127) = " ";
  pieces = num2cell (text);
  toolkit = get (ancestor (parent, "figure"), "__graphics_toolkit__");
  if (strcmp (toolkit, "gnuplot"))
    escapes = {'\', '\134\134'; "_", '\134\137'; "^", '\134\136';
               "{", '\134\173'; "}", '\134\175'; "~", '\134\176';
               "@", '\134\100'; "&", '\134&'; "`", '\140'; '"', '\"'};
  else
    escapes = {'\', '\\'; "_", '\_'; "^", '\^'; "{", '\{'; "}", '\}'};
  endif
  for row = escapes'
    pieces(text == row{1}) = row(2);
  endfor
  text = ["", pieces{:}];

endfunction
