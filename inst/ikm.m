## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {} ikm
## Overview of ikm: fixed points, also under noise, with error bars.
##
## A fixed point of a map T is an x with x = T (x).  T may be exact, or noisy,
## as a simulation is.  x may be an array, or a struct or cell of arrays.
##
## @example
## @group
## x = ikm_solve (@@cos, 1)
##   @result{} x = 0.7391
## @end group
## @end example
##
## The usual calls, from a start x1:
##
## @table @code
## @item ikm_solve (T, x1)
## T is exact.  It stops when x is accurate.
##
## @item ikm_solve (T, x1, K, "Method", "auto")
## T is noisy.  The best answer that K calls give, with error bars.
##
## @item ikm_solve (T, x1, "TolFun", tol)
## T is exact or noisy.  It stops when the noise-free residual,
## @code{norm (x - T (x))}, is at most tol.
##
## @item ikm_solve (T, x1, K)
## K calls of the inertial Krasnosel'skii-Mann iteration (iKM), whose residual
## has a proven bound if T moves no two points apart.
##
## @item ikm_check (T, x1)
## Tells what kind of map T is, and which of these calls to make.
## @end table
##
## The other functions:
##
## @table @asis
## @item Options
## @code{ikm_options} describes those that @code{help ikm_solve} leaves out.
##
## @item Going on
## @code{ikm_resume} continues a run.  @code{ikm_last} recovers one that Ctrl-C
## or an error cut short.
##
## @item Your own loop
## @code{ikm_start} and @code{ikm_tell} let you make the calls of T yourself, as
## jobs of an outside program for example.
##
## @item Building T
## @code{ikm_operator} and @code{ikm_prox} turn an optimisation problem into a
## map.  @code{ikm_problem} has ready examples.
##
## @item The theory of iKM
## @code{ikm_bound} gives the bound, @code{ikm_horizon} the K that it asks for,
## and @code{ikm_schedule} the coefficients.
##
## @item Seeing and teaching
## @code{ikm_compare} races methods, @code{ikm_plot} draws a race or a run,
## @code{ikm_cobweb} draws the steps on a scalar map, @code{ikm_explore} opens a
## window to play in, and @code{ikm_demo} makes the figures of a lesson.
## @end table
##
## Each has its own @code{help} and @code{demo}.  Typing @code{ikm} prints this
## page, and where the manual is.
## @seealso{ikm_solve, ikm_check, ikm_demo}
## @end deftypefn

function ikm (varargin)

  if (nargin > 0)
    arg_fail ("ikm", "invalid-call",
              "it only prints an overview; to solve, call ikm_solve (T, x1)");
  endif
  printf ("%s\n\n", help ("ikm"));
  ## An installed package has doc inside it; the source has it beside inst.  A
  ## git archive has the manual only in Markdown.
  here = fileparts (mfilename ("fullpath"));
  pages = {fullfile(here, "doc", "html", "index.html"), ...
           fullfile(here, "doc", "guide.md"), ...
           fullfile(fileparts (here), "doc", "guide.md")};
  for page = pages(find (isfile (pages), 1))
    printf ("The manual begins at %s\n", page{1});
  endfor
  if (isguirunning () && isfile (fullfile (here, "doc", "ikm.qch")))
    disp ('It is also in the Documentation window: type "doc ikm".');
  endif

endfunction

%!test
%! page = evalc ("ikm");
%! assert (isfile (regexp (page, 'manual begins at ([^\n]+)', "tokens"){1}{1}));
%! files = readdir (fileparts (which ("ikm")));
%! for name = regexp ([files{:}], 'ikm_[a-z]+(?=\.m)', "match")
%!   assert (! isempty (strfind (page, name{1})), "%s is left out", name{1});
%! endfor
%!error <call ikm_solve> ikm (@cos, 1)

%!demo
%! ikm
