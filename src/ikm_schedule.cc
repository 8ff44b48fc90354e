// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_schedule, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{s} =} ikm_schedule (@var{K})
@deftypefnx {} {@var{s} =} ikm_schedule (@var{K}, @var{a})
@deftypefnx {} {@var{s} =} ikm_schedule (@var{K}, @var{name}, @var{value}, @dots{})
Compute iKM's coefficients alpha, beta and lambda for a run of @var{K} calls.

@code{help ikm_solve} shows the iteration in which they are used.
@code{ikm_solve} computes them by itself.  Use this function to look at them, or
to change them and pass them to @code{ikm_solve} as the option @code{Schedule}.

@var{K} is a whole number >= 2.  The tuning parameter @var{a} must satisfy
@code{0 < a <= K * log (2) / log (K) - 1}.  Its default is 1, or that limit if
the limit is smaller.  A large @var{a} suits an exact T@.  A value from 0.1 to
0.5 suits heavy noise.

Options are name-value pairs or a struct.  They have the same meaning as in
@code{ikm_solve}:

@table @code
@item Method
The method whose coefficients you want.  The choices are @qcode{"ikm"} (the
default), @qcode{"km"}, @qcode{"km-average"}, @qcode{"picard"} and
@qcode{"fastkm"}.

@item Tuning
This is another way to give iKM's @var{a}.

@item Relaxation
KM's step length lambda, as a number, a vector or a function handle of k.

@item Damping
@itemx StepSize
The two parameters of Fast KM.
@end table

@var{s} is a struct.  Its fields @code{alpha}, @code{beta} and @code{lambda} are
columns with one entry for each step.  It also has the fields @code{K} and
@code{method}.  For iKM it has @code{a} too, and the paper's auxiliary sequences
@code{r}, @code{u}, @code{mu} and @code{omega}.  The last one begins at step 0,
so @code{omega(k+1)} belongs to step k.  iKM's schedule takes 56 bytes for each
step.  You get an error if it would not fit in memory.

@example
@group
s = ikm_schedule (4);
s.lambda'
  @result{} 0.114702   0.101872   0.078641   0.052708
@end group
@end example
@seealso{ikm_solve, ikm_plot, ikm_bound}
@end deftypefn)") {
  return ikm::schedule(interpreter, args, nargout);
}

/*
%!test
%! ## The defining formulas, which are accurate at so small a K.
%! K = 10;  a = 2;
%! omega = log (1 + K .^ (a - (a + 1) * (0:K)' / K));
%! r = 2 * (omega(1:K) ./ omega(2:K+1) - 1);
%! s = ikm_schedule (K, a);
%! assert (s.omega, omega, -1e-13);
%! assert (s.beta, [0; 4 ./ (3 * r(1:K-1))], -1e-13);
%!assert (ikm_schedule (3, "Method", "km").lambda, [0.5; 0.5; 0.5])
%!error id=ikm:invalid-horizon ikm_schedule (2.5)
%!error <0 < a <= 1 for K = 4> ikm_schedule (4, 2)

%!demo
%! ## iKM's schedule for 1000 calls.  After the first step, alpha rises from 1/2
%! ## towards 1, beta falls, and lambda rises to one peak.
%! s = ikm_schedule (1000);
%! names = {"alpha", "beta", "lambda"};
%! clf;
%! for i = 1:3
%!   ikm_plot (subplot (3, 1, i), s, "Show", names{i}, "Legend", "off");
%! endfor
*/
