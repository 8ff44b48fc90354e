// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_resume, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{x} =} ikm_resume (@var{T}, @var{output})
@deftypefnx {} {@var{x} =} ikm_resume (@var{T}, @var{output}, @var{K}, @dots{})
@deftypefnx {} {@var{x} =} ikm_resume (@var{T}, @var{output}, "TolFun", @var{tol}, @dots{})
@deftypefnx {} {@var{x} =} ikm_resume (@var{T}, @var{file}, @dots{})
@deftypefnx {} {[@var{x}, @var{residual}, @var{info}, @var{output}] =} ikm_resume (@dots{})
Continue a run of @code{ikm_solve}: finish it, give it more calls, or ask for
more accuracy.

@var{output} is the fourth output of @code{ikm_solve} or @code{ikm_resume}.  It
may also be the second output of @code{ikm_last}, or a run of @code{ikm_start}.
It is plain data, so you can @code{save} it and @code{load} it later, even in a
newer release.  Do not store it as JSON, which rounds the numbers.

@var{file} is the name of a @code{Checkpoint}, which the run then keeps up to
date.  It may also be a file in which you have saved one run.

The outputs are the same as those of @code{ikm_solve}.  Calls and iterations are
counted from the start of the first run.

@example
@group
randn ("state", 1);
T = @@(x) x / 2 + 1 + 0.1 * randn ();
[~, ~, ~, output] = ikm_solve (T, 0, 1000, "Method", "auto");
[x, ~, ~, output] = ikm_resume (T, output, 9000);
[output.funcCount, abs(x - 2) < 0.01]
  @result{} 10000   1
@end group
@end example

@strong{If you give no further argument}, it finishes a run that was
interrupted.  The result is exactly that of an uninterrupted run, provided that
the random generators are where the run left them.  A run that used up its
budget gets the same budget again.

@strong{If you give K}, it makes K more calls, and K may be as small as 1.  The
methods @qcode{"auto"} and @qcode{"anderson"} continue as if they had been given
all the calls at the start.

@strong{If you give a new goal}, it continues until that goal is met.  The goal
can be @code{TolFun}, @code{TolX}, more @code{Samples} or a budget.

The other methods, such as iKM, plan their steps for one K, so a finished run of
theirs cannot be made longer.  @qcode{"auto"} then continues from its x, and
@code{output.message} says so.  Give a @code{Method} to use another method.

The options of the first call still hold, and a @code{History} is continued.
But @code{Exact}, @code{OutputFcn}, @code{Display}, @code{UseParallel} and
@code{Workers} are not stored, so give them again.  Also give again a
@code{Relaxation}, @code{Schedule} or @code{BatchSize} that holds a function
handle, and any @code{BatchSize} that is to hold for a new goal.

Under noise, the new calls are compared with the old ones.  If they show that T
has changed, the old calls are dropped, and the message says so.

A resumed run does not get the same random numbers twice.  If a generator that
the run used is no longer where the run left it, it is set to a new stream that
depends on your seed.  That happens when a restarted script sets its seed again.

In two cases the results of @qcode{"auto"} and @qcode{"anderson"} differ a
little from those of an uninterrupted run.  One is a run from another build of
ikm.  The other is a run whose working memory is over 64 MB, which only a
@code{Checkpoint} and @code{ikm_start} store.  The run then continues from its
best point, with the stored answers of T.
@seealso{ikm_solve, ikm_start, ikm_last, ikm_options}
@end deftypefn)") {
  return ikm::resume(interpreter, args, nargout);
}

/*
%!test
%! [~, ~, info, output] = ikm_solve (@cos, 1, 100, "OutputFcn",
%!                                   @(x, values, ~) values.iteration == 40);
%! assert (info, -1);
%! assert (ikm_resume (@cos, output), 0.741391470099941, 1e-14);
%!error id=ikm:invalid-state ikm_resume (@cos, struct ("iterations", 3))

%!demo
%! ## Four times the calls halve the standard error.
%! T = @(x) cos (x) + 0.1 * randn ();
%! [x, ~, ~, output] = ikm_solve (T, 1, 1000, "Method", "auto");
%! for round = 1:3
%!   [x, ~, ~, output] = ikm_resume (T, output, 3 * output.funcCount);
%!   printf ("%6d calls: x = %.5f +- %.5f\n", output.funcCount, x,
%!           output.standardError);
%! endfor
*/
