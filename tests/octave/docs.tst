## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Every example in the help, the README and the manual.

%!shared names, source
%! source = getenv ("IKM_SOURCE");
%! names = regexp (fileread (fullfile (source, "INDEX")), 'ikm_\w+', "match");

%!testif ; ! isempty (pkg ("list", "doctest"))
%! pkg load doctest;
%! for name = names
%!   report = evalc ("[passed, total] = doctest (name{1}, '-verbose');");
%!   assert (total > 0 && passed == total, "%s", report);
%! endfor

%!function run_code (code)
%!  evalc (code);
%!  close all;
%!endfunction

%!test
%! for name = names
%!   [code, starts] = test (name{1}, "grabdemo");
%!   assert (numel (starts) > 1, "%s has no demo", name{1});
%!   for i = 1:numel (starts) - 1
%!     run_code (code(starts(i):starts(i+1) - 1));
%!   endfor
%! endfor

## The blocks of a page share a workspace.  An output block must match the text
## printed by the block before it.
%!function run_page (__text__)
%!  __squeeze__ = @(text) strtrim (regexprep (text, '\s+', " "));
%!  for __block__ = regexp (__text__, '```(octave|output)\n(.*?)```', "tokens")
%!    if (strcmp (__block__{1}{1}, "octave"))
%!      __printed__ = evalc (__block__{1}{2});
%!    else
%!      assert (__squeeze__ (__printed__), __squeeze__ (__block__{1}{2}));
%!    endif
%!  endfor
%!  close all;
%!endfunction

%!test
%! for page = glob (fullfile (source, {"README.md", "doc/*.md"}))'
%!   run_page (fileread (page{1}));
%! endfor

%!function text = reference_on (source, name)
%!  text = regexp (fileread (fullfile (source, "doc", "reference.md")),
%!                 ['\n## ', name, '\n(.*?)(?:\n## |$)'], "tokens", "once"){1};
%!  text = regexprep (text, {'``` ?text', '\]\(#\w+\)', '\\'}, "");
%!endfunction

## The reference has every word of the help, in order.
%!test
%! words = @(text) regexp (lower (text), '[a-z0-9]+', "match");
%! for name = names
%!   assert (isequal (words (reference_on (source, name{1})),
%!                    words (help (name{1}))),
%!           "doc/reference.md is out of date for %s; run make reference",
%!           name{1});
%! endfor

## The options are those that a function offers in place of an unknown one.
%!test
%! calls = {"ikm_solve",    {@cos, 1}
%!          "ikm_schedule", {10}
%!          "ikm_operator", {"gradient", @sin, 1}
%!          "ikm_check",    {@cos, 1}
%!          "ikm_compare",  {@cos, 1}
%!          "ikm_plot",     {ikm_compare(@cos, 1, 3, "Display", "off")}
%!          "ikm_demo",     {"bias"}
%!          "ikm_sensitivity", {@(x, t) x / 2 + t, 2, 1}};
%! for problem = ikm_problem ()(:)'
%!   calls(end+1,:) = {"ikm_problem", problem};
%! endfor
%! for call = calls'
%!   try
%!     feval (call{1}, call{2}{:}, "zzzzzz", 1);
%!   end_try_catch
%!   offered = regexp (regexp (lasterr (), 'choices are .*', "match", "once"),
%!                     '"(\w+)"', "tokens");
%!   assert (! isempty (offered), "%s", lasterr ());
%!   text = reference_on (source, call{1});
%!   if (strcmp (call{1}, "ikm_solve"))
%!     text = [text, reference_on(source, "ikm_options")];
%!   endif
%!   for option = [offered{:}]
%!     assert (! isempty (regexp (text, ['[`"]', option{1}, '[`"(]'])),
%!             "the reference on %s lacks %s", call{1}, option{1});
%!   endfor
%! endfor

## The HTML comes from the Markdown, so this checks the links of both.
%!test
%! folder = fullfile (fileparts (which ("ikm")), "doc", "html");
%! pages = glob (fullfile (folder, "*.html"));
%! assert (numel (pages) > numel (glob (fullfile (source, "doc", "*.md"))));
%! for page = pages'
%!   html = fileread (page{1});
%!   assert (isempty (regexp (html, '<script|(src|<link [^>]*href)="\w+:')),
%!           "%s needs a network", page{1});
%!   for link = regexp (html, '(?:href|src)="([^":]*)"', "tokens")
%!     parts = ostrsplit (link{1}{1}, "#");
%!     file = merge (isempty (parts{1}), page{1}, fullfile (folder, parts{1}));
%!     has = @(anchor) any (strfind (fileread (file), [' id="', anchor, '"']));
%!     assert (isfile (file) && (isscalar (parts) || has (parts{2})),
%!             "%s has a broken link to %s", page{1}, link{1}{1});
%!   endfor
%! endfor

%!test
%! read = @(file) fileread (fullfile (source, file));
%! title = regexp (read ("DESCRIPTION"), 'Title: ([^\n]+)', "tokens"){1}{1};
%! assert (any (strfind (read ("INDEX"), [">> ", title, "\n"])));
%! assert (any (strfind (read ("CITATION"), [": ", title, "}"])));

%!assert (nnz (evalc ("help ikm_solve") == "\n") < 110)
