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
%!   text = fileread (page{1});
%!   run_page (text);
%!   for link = regexp (text, '\]\(([^)#:]+)[)#]', "tokens")
%!     assert (isfile (fullfile (fileparts (page{1}), link{1}{1})), link{1}{1});
%!   endfor
%! endfor

%!test
%! addpath (fullfile (source, "tools"));
%! assert (strcmp (reference_text (),
%!                 fileread (fullfile (source, "doc", "reference.md"))),
%!         "doc/reference.md is out of date; run make reference");

%!assert (nnz (evalc ("help ikm_solve") == "\n") < 110)
