## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The help of the functions NAMES as one Texinfo document, a chapter for each.

function text = help_texinfo (names)

  text = ["\\input texinfo\n@documentencoding UTF-8\n", ...
          "@macro qcode {text}\n@code{\\text\\}\n@end macro\n", ...
          "@node Top\n@top Reference\n"];
  for name = names
    text = [text, "@unnumbered ", name{1}, "\n", chapter(name{1}), "\n"];
  endfor
  text = [text, "@bye\n"];

endfunction

function text = chapter (name)
  text = get_help_text (name);
  ## The help of an .m file keeps the space after each comment sign.
  if (! isempty (strfind (text, "\n @end deftypefn")))
    text = regexprep (text, '^ ', "", "lineanchors");
  endif
  ## The forms of the call become an example, and the rest plain text.
  edits = {'((?:^@deftypefnx? .*\n)+)',    "@example\n$1@end example\n"
           '^@deftypefnx? +\{\} \{\} ',      ""
           '^@deftypefnx? +\{\} \{(.*?=)\}', "$1"
           '^@(end deftypefn|c ).*\n?',      ""
           '@var\{',                         "@code{"
           '@seealso\{([^}]*)\}',            "\nSee also: $1."};
  text = regexprep (text, edits(:,1), edits(:,2), "lineanchors",
                    "dotexceptnewline");
endfunction
