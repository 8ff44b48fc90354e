## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A user's text appears in a figure as it was typed.

## Returns the texts of the figure that DRAW makes, as gnuplot writes them.
%!function texts = shown (draw)
%!  window = figure ("visible", "off");
%!  closer = onCleanup (@() close (window));
%!  draw ();
%!  file = [tempname(), ".svg"];
%!  remover = onCleanup (@() unlink (file));
%!  drawnow ("svg enhanced", file);
%!  texts = regexprep (regexp (fileread (file), '<text>.*?</text>', "match"),
%!                     {'<[^>]*>', "&amp;"}, {"", "&"});
%!endfunction

%!test
%! mark = tempname ();
%! labels = {["`touch ", mark, "`"], 'a"b', "my_run_2", 'x^{2}__\alpha\', ...
%!           'a@b&c~d %s \0 \n'};
%! run = quiet_solve (@(x) x / 2, [1; 1], 9, "KeepIterates", true);
%! runs = repmat ({run}, 1, 5);
%! s = struct ("alpha", 0.1, "beta", 0.1, "lambda", [1, 1], "method", labels);
%! compared = ikm_compare (@cos, 0, 9, "Methods", num2cell (labels));
%! for data = {{runs, "Labels", labels}, {s, "Show", "beta"}, {compared}, ...
%!             {runs, "Labels", labels, "Show", "path"}}
%!   assert (ismember (labels, shown (@() ikm_plot (data{1}{:}))));
%!   assert (! isfile (mark));
%! endfor
%! ## The package's own symbols are still TeX.
%! assert (ismember ("β, my_run_2", shown (@() ikm_plot (s(2:3)))));
%! assert (ismember ("a b", shown (@() ikm_plot (run, "Labels", "a\nb"))));
