// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_bound, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{b} =} ikm_bound (@var{K}, @var{a}, @var{D})
@deftypefnx {} {@var{b} =} ikm_bound (@var{K}, @var{a}, @var{D}, @var{sigma}, @var{BK})
Compute the proven bound on the residual of iKM after @var{K} calls.

@var{b} bounds the root-mean-square residual of @code{ikm_solve (T, x1, K)}.  It
holds for every T that has a fixed point and is nonexpansive, which means that
it moves no two points apart.  It holds for the result x, and also for
@code{output.y} and @code{output.z}.  It contains no unknown constant.

@table @var
@item K
The number of calls, also called the horizon.  It is a whole number >= 2.

@item a
iKM's tuning parameter, as in @code{ikm_schedule}.  Give @code{[]} for the
default.

@item D
The distance from x1 to the nearest fixed point, or any larger number.

@item sigma
The root-mean-square 2-norm of the noise in one call.  If each of n entries has
noise with the standard deviation s, then @code{sigma = s * sqrt (n)}.  The
default is 0.

@item BK
The total bias.  The bias of a call is the systematic part of its error.  Add up
its root-mean-square norm over all the updates.  The default is 0.
@end table

The arguments may be arrays, which are combined as in @code{K + a}.  The time
that this function takes does not grow with @var{K}.

@example
@group
ikm_bound ([100, 1000], 1, 1)
  @result{} 0.119820   0.011729
ikm_bound (1000, 2, 3, 0.1)
  @result{} 0.1062
@end group
@end example
@seealso{ikm_horizon, ikm_solve, ikm_schedule}
@end deftypefn)") {
  return ikm::bound(interpreter, args, nargout);
}

/*
%!assert (ikm_bound (100, 1, 1), 0.119820397694, -1e-11)
%!assert (ikm_bound (1000, [], 1), 0.0117285910219, -1e-11)
%!assert (ikm_bound (1000, 2, 3, 0.1), 0.106184997438, -1e-11)
%!assert (ikm_bound (10000, 0.5, 1, 1, 2), 0.243993227301, -1e-11)
%!error id=ikm:invalid-call ikm_bound (100, 1)
%!error <D must be finite and> ikm_bound (100, 1, -1)

%!demo
%! ## Without noise, ten times the calls give one more digit.  With noise,
%! ## they give less than half a digit.
%! K = 10 .^ (2:8)';
%! printf ("%10s %12s %12s\n", "K", "sigma = 0", "sigma = 0.1");
%! printf ("%10d %12.2e %12.2e\n", [K, ikm_bound(K, 1, 1, [0, 0.1])]');
*/
