## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{dx} =} ikm_sensitivity (@var{T}, @var{x}, @var{theta})
## @deftypefnx {} {[@var{dx}, @var{standardError}, @var{output}] =} ikm_sensitivity (@dots{}, @var{name}, @var{value}, @dots{})
## Find how a fixed point depends on the parameters of its map.
##
## @var{T} is called as @code{T (x, theta)}, and @var{x} is its fixed point at
## the real parameters @var{theta}, as @code{ikm_solve} returns it.  Column j of
## @var{dx} is the derivative of @code{x(:)} with respect to @code{theta(j)}.  A
## struct or cell @var{x} counts as the entries of its arrays in turn.
##
## @example
## @group
## T = @@(x, theta) theta(1) * x + theta(2);
## dx = ikm_sensitivity (T, 10, [0.7, 3])
##   @result{} dx = 33.3333    3.3333
## @end group
## @end example
##
## The derivative d with respect to one parameter solves the linear equation
## d = J d + b.  Here J is the derivative of T with respect to x, and b is that
## with respect to the parameter.  This is again a fixed-point problem, and
## @code{ikm_solve} solves it.  A difference of two calls of T gives J d + b, so
## no matrix is formed, and x may have any size.
##
## @strong{For an exact T}, @var{dx} has about six digits, or three in single
## precision, and @var{standardError} is 0.  Each parameter costs about as many
## calls as two solves, and often fewer.  @var{x} is first made more accurate.
## A slope of T within 1e-4 of 1 costs digits, and so does a T that rounds more
## than its class.
##
## @strong{For a noisy T}, both calls of a difference get the same random
## numbers from Octave's generators, so that most of the noise cancels.  The
## width of the differences is chosen from the noise that is left, and samples
## may jump, as counts do.  The same calls estimate @var{x} again, since its
## error adds to that of @var{dx}.  @var{standardError} has the size of
## @var{dx}, and allows for both.  It is NaN where the calls could not tell.  If
## T has a generator of its own, the errors are much larger.
##
## A warning tells you when the derivative does not exist:
##
## @table @code
## @item ikm:kink
## The derivatives from the left and from the right differ, or only one of them
## exists.  @var{dx} is then their mean, or the one that exists.
##
## @item ikm:not-isolated
## There are other fixed points next to @var{x}, as when T conserves a total.
## @var{dx} is then the derivative that leaves the conserved quantities as they
## are, or NaN if there is none.
##
## @item ikm:not-fixed-point
## @var{x} is not a fixed point at @var{theta}.  @var{dx} is then that of the
## fixed point which @code{ikm_solve} finds from @var{x}, or NaN.
##
## @item ikm:unsolved
## The calls did not suffice for the accuracy above, or for a standard error.
## @end table
##
## The first three are looked for only if T is exact.  The options are:
##
## @table @code
## @item MaxFunEvals
## The most calls of T in all.  For an exact T the default is 100000.  A noisy T
## uses all the calls: 2000 for each parameter by default, and at least 100.
##
## @item Noisy
## True or false, if you know.  Otherwise T counts as noisy if it draws random
## numbers, or if two calls at @var{x} differ.
##
## @item TypicalX
## The usual size of each entry of x.  The differences are short against it.
## Give it if the entries have very different units.
##
## @item LowerBound
## @itemx UpperBound
## T is never called with an x outside these.
##
## @item WarmStart
## The @var{output} of the @code{ikm_solve} that found @var{x}.  What that run
## has learnt about J saves calls.
## @end table
##
## @var{output} has the fields @code{funcCount}, the calls of T; @code{message},
## the text of any warnings; and @code{left} and @code{right}, the one-sided
## derivatives for an exact T.
## @seealso{ikm_solve, ikm_options}
## @end deftypefn

function [dx, standardError, output] = ikm_sensitivity (T, x, theta, varargin)

  if (nargin < 3 || is_function_handle (x) || ischar (theta))
    arg_fail ("ikm_sensitivity", "invalid-call",
              "call it as dx = ikm_sensitivity (T, x, theta), in that order");
  endif
  problem = sensitivity_problem (T, x, theta, varargin);
  if (problem.noisy)
    result = sensitivity_noisy (problem);
  else
    result = sensitivity_exact (problem);
  endif

  dx = cast (result.dx, class (problem.x));
  standardError = cast (result.errors, class (problem.x));
  output = struct ("funcCount", result.calls,
                   "message", strjoin (result.warnings(:,2)', "\n"),
                   "left", result.left, "right", result.right);
  for row = result.warnings'
    warning (["ikm:", row{1}], "ikm_sensitivity: %s", row{2});
  endfor

endfunction

%!assert (ikm_sensitivity (@(x, a) a * x + 1, 2, 0.5), 4, 1e-6)
%!error id=ikm:invalid-call ikm_sensitivity (@(x, a) a * x + 1, 2)

%!demo
%! ## How the eccentric anomaly E depends on the mean anomaly and on the
%! ## eccentricity of an orbit, against the formula.
%! kepler = @(E, p) p(1) + p(2) * sin (E);
%! p = [1, 0.3];
%! E = ikm_solve (@(E) kepler (E, p), 1);
%! found = ikm_sensitivity (kepler, E, p)
%! formula = [1, sin(E)] / (1 - p(2) * cos (E))
