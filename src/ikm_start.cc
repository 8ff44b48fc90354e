// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_start, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{run} =} ikm_start (@var{x1}, @dots{})
@deftypefnx {} {@var{run} =} ikm_start (@var{x1}, @var{K}, @dots{})
@deftypefnx {} {@var{run} =} ikm_start (@dots{}, "Queries", @var{p})
@deftypefnx {} {@var{run} =} ikm_start (@var{run}, @var{K}, @dots{})
Begin a run in which your own loop makes the calls of T.

The arguments are those that follow T in @code{ikm_solve}, and the final results
are the same.  Evaluate T at the point @code{run.query} in any way you like.
Then give the answer to @code{ikm_tell}, which returns the next query.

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

@var{run} is a struct.  It is plain data, unless you gave a function handle as
an option.  So you can @code{save} it, and @code{load} it in another Octave
process.  It has these fields:

@table @code
@item done
This is true once the run has ended.

@item query
The point at which you should evaluate T@.  With the option @qcode{"Queries"},
it is a cell of up to @var{p} points, which you can evaluate at the same time.
There is more than one point only for @qcode{"auto"} under noise, or with a
@code{BatchSize}.

@item samples
With the option @qcode{"Samples"}, this is the number of samples that each
answer should average.

@item iteration
The number k of the iterate that the query belongs to.

@item x
@itemx residual
@itemx info
@itemx output
These are the outputs of @code{ikm_solve}.  Before the run has ended, they hold
the best result so far.  @var{info} is then 0, and @var{residual} is NaN if it
is not yet known.

@item context
@code{ikm_tell} needs this field.  Do not change it.
@end table

Set the option @qcode{"Noisy"} if you know whether T is noisy.  Otherwise the
solver spends calls to find that out, and it can miss noise that is rare.

To continue an earlier run, give that run in place of @var{x1}.  An @var{output}
or the name of a checkpoint works too.  The further arguments are then those of
@code{ikm_resume}.  For example, @code{ikm_start (run, 10)} gives a finished run
ten more calls.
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
