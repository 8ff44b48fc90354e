// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_tell, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn {} {@var{run} =} ikm_tell (@var{run}, @var{answer})
Give T's answer to a run of @code{ikm_start}, and get the next query.

@var{answer} is the value of T at @code{run.query}, in the same form as x1.  If
the run has the option @qcode{"Queries"}, @var{answer} is a cell with one answer
for each point, in the same order.

@example
@group
run = ikm_start (8, 3, "Method", "picard");
run = ikm_tell (run, run.query / 2);
run.query
  @result{} 4
@end group
@end example

If your evaluation of T has failed, repeat it, or answer with NaNs in the form
of x1.  Under noise, @qcode{"auto"} continues after such an answer, unless
several calls in a row fail.

You get an error if the answer has the wrong size or type, or if the run has
already ended.  The @var{run} that you passed is never changed, so you can
correct the answer and try again.
@seealso{ikm_start, ikm_resume}
@end deftypefn)") {
  return ikm::tell(interpreter, args, nargout);
}

/*
%!assert (ikm_tell (ikm_start (8, 3, "Method", "km"), 4).query, 6)
%!error id=ikm:wrong-size ikm_tell (ikm_start ([1; 2]), 1:3)

%!demo
%! ## Your own loop makes the calls, and may take any time between them.
%! run = ikm_start (1, "Noisy", false);
%! while (! run.done)
%!   printf ("T is wanted at %.10f\n", run.query);
%!   run = ikm_tell (run, cos (run.query));
%! endwhile
%! disp (run.output.message)
*/
