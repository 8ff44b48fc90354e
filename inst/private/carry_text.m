## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The code of an anonymous function, or of one from the prompt given by name.
## Octave prints an empty cell with its size, or from version 10 on an empty
## matrix as an empty cell.  Both are mended here.

function text = carry_text (f)
  text = __ikm__ ("code", "ikm_compare", f, @mended);
  text = strrep (text, "{}(0x0)\n", "{}");
endfunction

## A matrix or cell of constants is one constant.  If it holds both [] and {},
## the text that is returned does not parse, and so counts as a misprint.
function text = mended (text, value)
  for guess = {text, strrep(text, "{}", "[]")}
    try
      if (isequaln (eval (guess{1}), value))
        text = guess{1};
        return;
      endif
    end_try_catch
  endfor
  text = "<[] beside {}>";
endfunction
