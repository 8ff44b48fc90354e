// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_bound, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{b} =} ikm_bound (@var{K}, @var{a}, @var{D})
@deftypefnx {} {@var{b} =} ikm_bound (@var{K}, @var{a}, @var{D}, @var{sigma}, @var{BK})
Bound the root-mean-square residual of the iKM iteration after @var{K} calls.

The bound holds for x_K, y_K and z_K of @code{ikm_solve (T, x1, K)}, for every
nonexpansive operator with a fixed point, and has no unknown constant.

@table @var
@item K
The horizon, a whole number >= 2.

@item a
The tuning parameter, as in @code{ikm_schedule}; @code{[]} for the default.

@item D
The distance from x1 to the nearest fixed point, or anything larger.

@item sigma
The root-mean-square 2-norm of the noise in one call.  Noise of deviation s in
each of n entries has @code{sigma = s * sqrt (n)}.  The default is 0.

@item BK
The sum over the updates of the root-mean-square norm of the bias.  The
default is 0.
@end table

Each argument may be an array, and they broadcast.  The time does not grow
with @var{K}.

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
%! ## Ten times the calls buy a digit without noise, and under half with it.
%! K = 10 .^ (2:8)';
%! printf ("%10s %12s %12s\n", "K", "sigma = 0", "sigma = 0.1");
%! printf ("%10d %12.2e %12.2e\n", [K, ikm_bound(K, 1, 1, [0, 0.1])]');
*/
