// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_horizon, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {[@var{K}, @var{a}] =} ikm_horizon (@var{tol}, @var{D})
@deftypefnx {} {[@var{K}, @var{a}] =} ikm_horizon (@var{tol}, @var{D}, @var{sigma}, @var{B})
Find how many calls iKM needs to be sure of reaching a tolerance.

@var{K} is the smallest number of calls for which @code{ikm_bound} is at most
@var{tol}, and @var{a} is the best tuning parameter for that K@.  So the
root-mean-square residual of @code{ikm_solve (T, x1, K, "Tuning", a)} is at most
@var{tol}, if T moves no two points apart.  This is the worst case, and most
problems need fewer calls.

@table @var
@item D
The distance from x1 to the nearest fixed point, or any larger number.

@item sigma
The root-mean-square 2-norm of the noise in one call.  The default is 0.

@item B
A limit on the bias, which is the systematic part of T's error.  The norms of
the bias in K calls must add up to at most @code{B * sqrt (K)}.  If call k has a
bias of norm @code{c / sqrt (k)}, then @code{B = 2 * c}.  The default is 0.
@end table

The arguments may be arrays, which are combined as in @code{tol + D}.  You get
an error if @var{K} would be larger than @code{flintmax}.

@example
@group
[K, a] = ikm_horizon (0.05, 1, 0.1)
  @result{} K = 2234
    a = 0.4204
@end group
@end example
@seealso{ikm_bound, ikm_solve, ikm_check}
@end deftypefn)") {
  return ikm::plan_horizon(interpreter, args, nargout);
}

/*
%!test
%! [K, a] = ikm_horizon (0.05, 1, 0.1);
%! assert (ikm_bound (K, a, 1, 0.1) <= 0.05);
%! assert (all (ikm_bound (K - 1, a * (0.5:0.01:2), 1, 0.1) > 0.05));
%!error id=ikm:invalid-call ikm_horizon (0.1)
%!error <tol must be finite and positive> ikm_horizon (0, 1)
%!error id=ikm:unreachable-tolerance ikm_horizon (1e-12, 1, 1)

%!demo
%! ## With more noise, iKM needs more calls and a smaller a.
%! sigma = [0; 0.001; 0.01; 0.1; 1];
%! [K, a] = ikm_horizon (0.01, 1, sigma);
%! printf ("%8s %10s %10s\n", "sigma", "K", "a");
%! printf ("%8g %10d %10.3g\n", [sigma, K, a]');
*/
