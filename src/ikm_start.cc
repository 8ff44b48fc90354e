// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_start, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{run} =} ikm_start (@var{x1}, @dots{})
@deftypefnx {} {@var{run} =} ikm_start (@var{x1}, @var{K}, @dots{})
@deftypefnx {} {@var{run} =} ikm_start (@dots{}, "Queries", @var{p})
@deftypefnx {} {@var{run} =} ikm_start (@var{run}, @var{K}, @dots{})
Begin a fixed-point run whose calls of T your own loop makes.

The arguments are those of @code{ikm_solve} after T, and the results are the
same.  Evaluate T at @code{run.query} in any way you like, and hand the answer
to @code{ikm_tell}.

@example
@group
run = ikm_start (1);
while (! run.done)
  run = ikm_tell (run, cos (run.query));
endwhile
run.x
  @result{} 0.7391
@end group
@end example

@var{run} is a struct, which @code{save} and @code{load} carry from one Octave
process to the next.  It is plain data, unless you gave a handle as an option.

@table @code
@item done
True once the run has ended.

@item query
The point at which T is wanted.  With @qcode{"Queries"} it is a cell of up to
@var{p} points, which can be evaluated at the same time.  There are several for
@qcode{"auto"} under noise, and within a @code{BatchSize}.

@item samples
With @qcode{"Samples"}: how many samples each answer should average.

@item iteration
The number k of the iterate that the query belongs to.

@item x
@itemx residual
@itemx info
@itemx output
The outputs of @code{ikm_solve}.  Before the end they are the best so far, with
@var{info} 0, and NaN for a residual that is not known.

@item context
For @code{ikm_tell} alone.
@end table

If T is an outside program, set @qcode{"Noisy"}: finding that out takes calls.

In place of @var{x1} it takes a run, an @var{output} or a checkpoint's file, and
then the further arguments of @code{ikm_resume}.  So @code{ikm_start (run, 10)}
gives a finished run ten more calls.
@seealso{ikm_tell, ikm_solve, ikm_resume}
@end deftypefn)") {
  return ikm::start(interpreter, args, nargout);
}

/*
%!assert (ikm_start ([1, 2], 10).query, [1, 2])
%!assert (ikm_start (1, 10, "BatchSize", 3, "Queries", 2).query, {1, 1})
%!error id=ikm:invalid-call ikm_start (@cos, 1)

%!demo
%! ## Four noisy calls at a time, as a cluster would make them.
%! T = @(x) cos (x) + 0.1 * randn ();
%! run = ikm_start (1, 40, "Method", "auto", "Noisy", true, "Queries", 4);
%! while (! run.done)
%!   run = ikm_tell (run, cellfun (T, run.query, "UniformOutput", false));
%!   printf ("%2d calls: x = %.3f\n", run.output.funcCount, run.x);
%! endwhile
*/
