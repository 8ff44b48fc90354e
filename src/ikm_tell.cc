// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_tell, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn {} {@var{run} =} ikm_tell (@var{run}, @var{answer})
Give a run of @code{ikm_start} T's answer, and get its next query.

@var{answer} is T at @code{run.query}, in the form of x1.  With
@qcode{"Queries"} it is a cell, with an answer for each point in their order.

@example
@group
run = ikm_start (8, 3, "Method", "picard");
run = ikm_tell (run, run.query / 2);
run.query
  @result{} 4
@end group
@end example

For a job that failed, make it again, or answer with NaN in x1's form.
@qcode{"auto"} under noise goes on after that, unless several fail in a row.

An answer of the wrong size or kind, or one to a run that is done, gets an
error.  The @var{run} that you passed is never changed, so you can tell it
again.
@seealso{ikm_start, ikm_resume}
@end deftypefn)") {
  return ikm::tell(interpreter, args, nargout);
}

/*
%!assert (ikm_tell (ikm_start (8, 3, "Method", "km"), 4).query, 6)
%!error id=ikm:wrong-size ikm_tell (ikm_start ([1; 2]), 1:3)

%!demo
%! ## The loop is yours, and so is the time between two calls.
%! run = ikm_start (1, "Noisy", false);
%! while (! run.done)
%!   printf ("T is wanted at %.10f\n", run.query);
%!   run = ikm_tell (run, cos (run.query));
%! endwhile
%! disp (run.output.message)
*/
