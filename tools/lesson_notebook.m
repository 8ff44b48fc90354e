## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The text of a Jupyter notebook with the content of the Markdown file PAGE, by
## default the lesson.  Each "octave" block becomes a code cell, and an "output"
## block its stored output.  Prose is cut into cells at its headings, and its
## "math" blocks take Jupyter's form.

function text = lesson_notebook (page = "")

  if (isempty (page))
    page = fullfile (fileparts (fileparts (mfilename ("fullpath"))), "doc",
                     "teaching.md");
  endif
  [blocks, prose] = regexp (fileread (page), '^```(octave|output)\n(.*?)^```$',
                            "tokens", "split", "lineanchors");
  cells = prose_cells (prose{1});
  for i = 1:numel (blocks)
    [kind, body] = blocks{i}{:};
    if (strcmp (kind, "octave"))
      cells{end+1} = struct ("cell_type", "code", "execution_count", NaN,
                             "metadata", struct (), "outputs", {{}},
                             "source", {lines(body(1:end-1))});
    elseif (! isempty (cells) && isfield (cells{end}, "outputs"))
      cells{end}.outputs = {struct("name", "stdout", "output_type", "stream",
                                   "text", {lines(body)})};
    else
      error ("lesson_notebook: in %s, an output block follows no code", page);
    endif
    cells = [cells, prose_cells(prose{i+1})];
  endfor

  kernel = struct ("display_name", "Octave", "language", "octave",
                   "name", "octave");
  language = struct ("file_extension", ".m", "name", "octave");
  notebook = struct ("cells", {cells},
                     "metadata", struct ("kernelspec", kernel,
                                         "language_info", language),
                     "nbformat", 4, "nbformat_minor", 4);
  text = [json(notebook, "\n"), "\n"];

endfunction

function cells = prose_cells (prose)
  prose = regexprep (prose, '^```math\n(.*?)^```$', "$$\n$1$$",
                     "lineanchors");
  parts = strtrim (regexp (prose, '\n(?=#+ )', "split"));
  cells = cellfun (@(part) struct ("cell_type", "markdown",
                                   "metadata", struct (),
                                   "source", {lines(part)}),
                   parts(! cellfun ("isempty", parts)), "UniformOutput", false);
endfunction

function list = lines (text)
  list = regexp (text, '[^\n]*\n|[^\n]+', "match");
endfunction

## Laid out as Jupyter does it.  The layout of jsonencode depends on how Octave
## was built, so it writes only the leaves.
function text = json (value, margin)
  inner = [margin, " "];
  if (isstruct (value))
    items = cellfun (@(name) ['"', name, '": ', json(value.(name), inner)],
                     fieldnames (value)', "UniformOutput", false);
    text = enclosed ("{}", items, margin);
  elseif (iscell (value))
    items = cellfun (@(item) json (item, inner), value, "UniformOutput", false);
    text = enclosed ("[]", items, margin);
  elseif (ischar (value))
    text = jsonencode (value);
  else
    text = strrep (sprintf ("%d", value), "NaN", "null");
  endif
endfunction

function text = enclosed (brackets, items, margin)
  text = brackets;
  if (! isempty (items))
    text = [brackets(1), margin, " ", strjoin(items, [",", margin, " "]), ...
            margin, brackets(2)];
  endif
endfunction
