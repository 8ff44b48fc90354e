## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The reference manual in Markdown, made from the Texinfo help of the functions
## in INDEX.  It knows the Texinfo that they use, and refuses any other.

function text = reference_text ()

  index = fileread (fullfile (fileparts (mfilename ("fullpath")), "..",
                              "INDEX"));
  names = regexp (index, 'ikm_\w+', "match");
  text = ["# Reference\n\n", ...
          "`make reference` writes this page from the text that ", ...
          "`help` shows.\n\n", ...
          strjoin(strcat ("[`", names, "`](#", names, ")"), " ·\n"), "\n"];
  for name = names
    text = [text, "\n## ", name{1}, "\n\n", markdown(get_help_text (name{1}))];
  endfor

endfunction

function text = markdown (texinfo)
  lines = strsplit (texinfo, "\n", "CollapseDelimiters", false);
  ## The help of an .m file keeps the space after each comment sign.
  if (any (strncmp (lines, " @deftypefn", 11)))
    lines = regexprep (lines, '^ ', "");
  endif
  forms = regexp (lines, '^@deftypefnx? +\{\} \{(.*?)\} (ikm_.*)', "tokens",
                  "once");
  forms = cellfun (@(form) strtrim (plain ([form{1}, " ", form{2}])),
                   forms(! cellfun ("isempty", forms)), "UniformOutput", false);
  text = sprintf ("```\n%s\n```\n\n", strjoin (forms, "\n"));

  [indent, in_example, item_style] = deal ("", false, "%s");
  for line = lines
    [command, rest] = strtok (line{1});
    switch (command)
      case {"@deftypefn", "@deftypefnx", "@group", "@c", "-*-"}
      case "@example"
        [text, in_example] = deal ([text, "```\n"], true);
      case "@table"
        item_style = merge (strcmp (rest, " @asis"), "%s", "@code{%s}");
      case "@itemize"
        item_style = "";
      case "@item"
        [indent, text] = deal ("  ", [text, "-"]);
        if (! isempty (item_style))
          text = [text, " ", ...
                  inline_markup(sprintf (item_style, rest(2:end))), ":"];
        endif
        text = [text, "\n"];
      case "@itemx"
        text = [text(1:end-2), ", ", ...
                inline_markup(sprintf (item_style, rest(2:end))), ":\n"];
      case "@end"
        if (strcmp (rest, " example"))
          [text, in_example] = deal ([text, "```\n"], false);
        elseif (any (strcmp (rest, {" table", " itemize"})))
          indent = "";
        endif
      otherwise
        if (in_example)
          text = [text, plain(line{1}), "\n"];
        else
          text = [text, indent, inline_markup(line{1}), "\n"];
        endif
    endswitch
  endfor
  text = regexprep ([strtrim(text), "\n"], {' +\n', '\n\n+', '\n-\n +'},
                    {"\n", "\n\n", "\n- "});
endfunction

function text = plain (text)
  text = regexprep (text,
                    {'@dots\{\}', '@result\{\}', '@var\{(\w+)\}', '@([@{}.])'},
                    {"...", "=>", "$1", "$1"});
endfunction

function text = inline_markup (text)
  braced = '\{((?:@[{}@]|@\w+\{\w*\}|[^{}])*)\}';
  [codes, between] = regexp (text, ['@(?:q?code|file|var)', braced], "tokens",
                             "split");
  between = regexprep (between, {'@strong\{(.*?)\}', '@seealso\{(.*)\}', '@\.'},
                       {"**$1**", "\nSee also: $1.", "."});
  if (any ([between{:}] == "@"))
    error ("reference_text: unknown Texinfo in: %s", text);
  endif
  text = strjoin (between, cellfun (@(code) ["`", plain(code{1}), "`"], codes,
                                    "UniformOutput", false));
endfunction
