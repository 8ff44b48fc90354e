// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_schedule, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{s} =} ikm_schedule (@var{K})
@deftypefnx {} {@var{s} =} ikm_schedule (@var{K}, @var{a})
@deftypefnx {} {@var{s} =} ikm_schedule (@var{K}, @var{name}, @var{value}, @dots{})
Compute the coefficients of the inertial Krasnosel'skii-Mann iteration for the
horizon @var{K}.

@example
@c doctest: +SKIP
@group
y(k)   = x(k) + alpha(k) * (x(k) - x(k-1))
z(k)   = x(k) + beta(k) * (x(k) - x(k-1))
x(k+1) = (1 - lambda(k)) * y(k) + lambda(k) * T (z(k))
@end group
@end example

@code{ikm_solve} computes these as it goes.  This function is for looking at
them, and for changing them and passing them as its option @code{Schedule}.

@var{K} is a whole number >= 2.  The tuning parameter has
@code{0 < a <= K * log (2) / log (K) - 1}, and its default is the lesser of 1
and that limit.  A large @var{a} suits an exact operator, and 0.1 to 0.5 heavy
noise.

The options, as pairs or in a struct, mean what they do in @code{ikm_solve}:

@table @code
@item Method
@qcode{"ikm"} (the default), @qcode{"km"}, @qcode{"picard"} or @qcode{"fastkm"}.

@item Tuning
iKM's @var{a}.

@item Relaxation
KM's lambda: a scalar, a vector or a handle of k.

@item Damping
@itemx StepSize
Fast KM's two parameters.
@end table

@var{s} has the fields @code{alpha}, @code{beta} and @code{lambda} (K by 1),
@code{K} and @code{method}.  For iKM it also has @code{a}, the auxiliary
sequences @code{r}, @code{u} and @code{mu} (K by 1), and @code{omega}, in which
@code{omega(k+1)} belongs to step k, from 0 to K@.  That takes 56 bytes a
step, and a schedule that would not fit in memory is refused.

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
