## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {} ikm
## The package ikm finds fixed points, also under noise, with error bars.
##
## A fixed point of a map T is an x with x = T (x).  T may be exact, or it may
## be noisy, as a simulation is.  x may be an array, or a struct or cell of
## arrays.
##
## @example
## @group
## x = ikm_solve (@@cos, 1)
##   @result{} x = 0.7391
## @end group
## @end example
##
## @table @asis
## @item Solving
## @code{ikm_solve} finds a fixed point.  Begin with @code{help ikm_solve}.
## @code{ikm_options} describes all its options and outputs.  @code{ikm_check}
## tests what kind of map you have, and tells you which call to make.
## @code{ikm_sensitivity} finds how the fixed point depends on parameters.
##
## @item Continuing a run
## @code{ikm_resume} continues a run.  @code{ikm_last} recovers a run that was
## interrupted by Ctrl-C or by an error.
##
## @item Making the calls yourself
## @code{ikm_start} and @code{ikm_tell} let your own loop evaluate T, for
## example by running an outside program.
##
## @item Building a map
## @code{ikm_operator} and @code{ikm_prox} turn an optimisation problem into a
## map.  @code{ikm_problem} has example problems.
##
## @item The theory of iKM
## iKM is the inertial Krasnosel'skii-Mann iteration.  @code{ikm_bound} gives
## the proven bound on its residual, and @code{ikm_horizon} gives the number of
## calls that a tolerance needs.  @code{ikm_schedule} gives its coefficients.
##
## @item Comparing, plotting and teaching
## @code{ikm_compare} compares methods on one problem.  @code{ikm_plot} draws a
## comparison or a single run.  @code{ikm_cobweb} draws the steps on a map of
## one number.  @code{ikm_explore} opens an interactive window, and
## @code{ikm_demo} draws the figures of the lesson.
## @end table
##
## Each function has its own @code{help} and @code{demo}.  Type @code{ikm} to
## print this page and the place of the manual.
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
