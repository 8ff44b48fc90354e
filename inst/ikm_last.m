## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {[@var{x}, @var{output}] =} ikm_last ()
## Return the last run that Ctrl-C or an error in T cut short.
##
## @var{x} is the answer that the run had reached.  @var{output} is like that of
## @code{ikm_solve}, so @code{ikm_resume (T, output)} goes on with the run.
## With @code{UseParallel}, it holds every call that had finished.
##
## The run is kept until another run is cut short, or until @code{clear all}
## frees its memory.  To keep it for longer, @code{save} @var{output} to a file.
##
## @example
## @group
## breaks = @@(x, k) cos (x) * ones (1, 899)(k);
## try
##   ikm_solve (breaks, 1, 1000, "PassIteration", true);
## end
## [x, output] = ikm_last ();
## output.funcCount
##   @result{} 899
## x = ikm_resume (@@(x, k) cos (x), output);
## x == ikm_solve (@@cos, 1, 1000, "Display", "off")
##   @result{} 1
## @end group
## @end example
## @seealso{ikm_resume, ikm_solve}
## @end deftypefn

function [x, output] = ikm_last (varargin)

  if (nargin > 0)
    arg_fail ("ikm_last", "invalid-call",
              "call it as [x, output] = ikm_last ()");
  endif
  kept = __ikm_last__ ();
  if (isempty (kept))
    arg_fail ("ikm_last", "no-last-run",
              ["no run has been cut short by Ctrl-C or an error; to go on ", ...
               "with one that ended, pass its fourth output to ikm_resume"]);
  endif
  [x, output] = kept{:};

endfunction

%!test
%! fail ("ikm_solve (@(x) [1, 2](x) + 1, 1, 9, 'Method', 'picard')", "bound");
%! [x, output] = ikm_last ();
%! assert ([x, output.funcCount], [3, 2]);
%!error id=ikm:invalid-call ikm_last (1)

%!demo
%! ## This simulator breaks at its 900th call, and the work is not lost.
%! T = @(x, k) cos (x) + 0.1 * randn ();
%! try
%!   ikm_solve (@(x, k) T (x, k) * ones (1, 899)(k), 1, 1000,
%!              "PassIteration", true);
%! catch
%!   [x, output] = ikm_last ();
%!   printf ("x = %.4f, %s\n", x, output.message);
%!   printf ("x = %.4f at the end\n", ikm_resume (T, output));
%! end_try_catch
