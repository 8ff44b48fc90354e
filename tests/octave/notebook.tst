## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The lesson as a Jupyter notebook.

%!shared file
%! addpath (fullfile (getenv ("IKM_SOURCE"), "tools"));
%! file = fullfile (getenv ("IKM_SOURCE"), "doc", "teaching.ipynb");

%!test
%! assert (strcmp (lesson_notebook (), fileread (file)),
%!         "doc/teaching.ipynb is out of date; run make doc");

%!function cells = converted (text)
%!  page = tempname ();
%!  remover = onCleanup (@() unlink (page));
%!  stream = fopen (page, "w");
%!  fputs (stream, text);
%!  fclose (stream);
%!  cells = jsondecode (lesson_notebook (page)).cells;
%!endfunction

%!test
%! cells = converted (["# σ\n\n\"a\"\n\n## b\n\n```octave\n# c\n\n", ...
%!                     "disp ('\\n')\n```\n\n```output\n\\n\n```\n"]);
%! assert (cellfun (@(c) {c.cell_type}, cells),
%!         {"markdown"; "markdown"; "code"});
%! assert (cellfun (@(c) {[c.source{:}]}, cells),
%!         {"# σ\n\n\"a\""; "## b"; "# c\n\ndisp ('\\n')"});
%! assert (cells{3}.outputs.text, {"\\n\n"});
%!assert ([converted("```math\n\\beta_k\n```\n").source{:}], "$$\n\\beta_k\n$$")
%!error <follows no code> converted ("a\n\n```output\n1\n```\n")

## Octave's own runner turns an error into printed text, so each cell must print
## just what the notebook holds.  A cell that holds nothing draws a figure.
%!test
%! notebook = jupyter_notebook (file);
%! stored = notebook.notebook.cells;
%! notebook.run_all ();
%! code = find (cellfun (@(c) strcmp (c.cell_type, "code"), stored))';
%! lesson = fileread (strrep (file, ".ipynb", ".md"));
%! assert (numel (code), numel (strfind (lesson, "```octave")));
%! for i = code
%!   outputs = notebook.notebook.cells{i}.outputs;
%!   assert (numel (outputs) == 1, "cell %d: %s", i, disp (outputs));
%!   if (isempty (stored{i}.outputs))
%!     assert (numel (outputs{1}.data.("image/png")) > 5000);
%!   else
%!     assert (strtrim (outputs{1}.text{1}),
%!             strtrim ([stored{i}.outputs{1}.text{:}]));
%!   endif
%! endfor
