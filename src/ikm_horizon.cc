// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_horizon, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {[@var{K}, @var{a}] =} ikm_horizon (@var{tol}, @var{D})
@deftypefnx {} {[@var{K}, @var{a}] =} ikm_horizon (@var{tol}, @var{D}, @var{sigma}, @var{B})
Find the least horizon, and its best tuning, for which iKM is sure to reach a
tolerance.

@code{ikm_solve (T, x1, K, "Tuning", a)} then has a root-mean-square residual
of at most @var{tol}, by @code{ikm_bound}.  That is a worst case, and most
problems need fewer calls.

@var{D} is at least the distance from x1 to a fixed point, and @var{sigma} the
root-mean-square 2-norm of the noise in one call.  @var{B} limits the bias: its
norms over K calls must add up to at most @code{B * sqrt (K)}.  A bias of norm
@code{c / sqrt (k)} in call k has @code{B = 2 * c}.  @var{sigma} and @var{B}
default to 0.

Each argument may be an array, and they broadcast.  It is an error when
@var{K} would exceed @code{flintmax}.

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
%! ## More noise calls for a longer horizon and a smaller a.
%! sigma = [0; 0.001; 0.01; 0.1; 1];
%! [K, a] = ikm_horizon (0.01, 1, sigma);
%! printf ("%8s %10s %10s\n", "sigma", "K", "a");
%! printf ("%8g %10d %10.3g\n", [sigma, K, a]');
*/
