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
Go on with a run of @code{ikm_solve}: finish it, give it more calls, or ask for
more accuracy.

@var{output} is the fourth output of @code{ikm_solve} or @code{ikm_resume}, or
the second of @code{ikm_last}, or a run of @code{ikm_start}.  It is plain data,
which @code{save} and @code{load} keep, also across releases; JSON rounds it,
and is refused.  @var{file} is a @code{Checkpoint}, which is then kept up, or a
file that you saved one run to.  The outputs are those of @code{ikm_solve}, and
count from the first start.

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

@strong{With nothing else}, it finishes a run that was cut short.  That ends
with the same bits as an unbroken run, if the random generators are where it
left them.  A run that spent its budget gets the same budget again.

@strong{With K}, it makes K more calls, be it only one.  @qcode{"auto"} and
@qcode{"anderson"} go on as if they had had them at once.  @strong{With TolFun},
@code{TolX}, more @code{Samples} or a budget, it goes on to that goal.  A run of
K steps cannot be lengthened, so it then goes on from its x as @qcode{"auto"},
and @code{output.message} says so.  Name a @code{Method} to begin a run of
another.

Another build of ikm cannot go on to the bit, except in a run of K steps.  Nor
can one whose history is over 64 MB, which only a @code{Checkpoint} and
@code{ikm_start} keep.  Under noise, @qcode{"auto"} then goes on from what it
has averaged.  An exact T begins again at its best point, as it also does for
another tolerance.

The options of the first call still hold, and a @code{History} is continued.
@code{Exact}, @code{OutputFcn}, @code{Display} and @code{UseParallel} are not
kept, nor @code{BatchSize} for a new goal, and a handle for @code{Relaxation} or
@code{BatchSize} must be given again.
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
