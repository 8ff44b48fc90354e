// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_solve, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{x} =} ikm_solve (@var{T}, @var{x1})
@deftypefnx {} {@var{x} =} ikm_solve (@var{T}, @var{x1}, "TolFun", @var{tol})
@deftypefnx {} {@var{x} =} ikm_solve (@var{T}, @var{x1}, @var{K}, "Method", "auto")
@deftypefnx {} {@var{x} =} ikm_solve (@var{T}, @var{x1}, @var{K})
@deftypefnx {} {[@var{x}, @var{residual}, @var{info}, @var{output}] =} ikm_solve (@dots{}, @var{name}, @var{value}, @dots{})
Find a fixed point x = T (x), under noise too, with error bars.

@var{T} is a function.  It gets and returns a value like the start @var{x1}: an
array, or a struct or cell of arrays.  The residual of x is the 2-norm of
x - T (x).

@strong{An exact T} needs nothing else.  Of several fixed points, you get the
one that repeating x = T (x) leads to, with about six digits in each entry.
If that leads to none, you get one that repels, and the message says so.

@example
@group
x = ikm_solve (@@cos, 1)
  @result{} x = 0.7391
@end group
@end example

@strong{A noisy T} needs a goal: the noise-free residual to reach, or a number
of calls @var{K} for the method @qcode{"auto"}.

@example
@group
randn ("state", 1);
T = @@(x) cos (x) + 0.1 * randn ();
x = ikm_solve (T, 1, "TolFun", 0.01);
abs (x - cos (x)) <= 0.01
  @result{} 1
@end group
@end example

@strong{With K alone}, it makes K calls of the inertial Krasnosel'skii-Mann
iteration (iKM).  If T moves no two points apart, @code{ikm_bound} bounds its
residual.

Options are name-value pairs or a struct.  These are the usual ones, and
@code{help ikm_options} has the rest, such as those for a costly T.

@table @code
@item Method
@qcode{"auto"} (the default without K), @qcode{"ikm"} (with K), @qcode{"km"},
@qcode{"picard"}, @qcode{"halpern"}, @qcode{"fastkm"} or @qcode{"anderson"}.

@item TolFun
Stop once the residual is at most this; under noise, with 95% confidence.

@item TolX
Go on until x is this near the fixed point; under noise, with 95% confidence.

@item LowerBound
@itemx UpperBound
T is never called outside these.

@item MaxFunEvals
Without K: the most calls of T, by default 100000.

@item History
True records the run, for @code{ikm_plot}.

@item Display
@qcode{"notify"} (the default) warns of a bad end.  Or @qcode{"off"},
@qcode{"final"}, @qcode{"iter"} or @qcode{"progress"}.
@end table

@var{residual} is that of @var{x}.  Under noise it is an estimate for
@qcode{"auto"}, and one noisy sample for the other methods.  @var{info} is:

@example
@c doctest: +SKIP
@group
 1  the tolerance was met      -1  OutputFcn stopped the run
 2  the K calls were made      -2  T gave NaN or Inf, or x overflowed
 0  the budget ran out         -3  more calls would not help
@end group
@end example

@var{output} has @code{iterations}, @code{funcCount}, @code{method}, and:

@table @code
@item message
How the run ended, and what to do next.

@item sigma
The root-mean-square norm of the noise near x; 0 for an exact T.

@item residualEstimate
The residual without the noise, or NaN if unknown.  It cannot see a bias.

@item standardError
@itemx covariance
For @qcode{"auto"} under noise: those of x, or NaN if unknown.

@item state
What @code{ikm_resume} needs to go on.  After Ctrl-C or an error in T,
@code{ikm_last} has it.
@end table
@seealso{ikm_options, ikm_resume, ikm_start, ikm_last, ikm_check, ikm}
@end deftypefn)") {
  return ikm::solve(interpreter, args, nargout);
}

/*
%!assert (ikm_solve (@cos, 1, 100), 0.741391470099941, 1e-14)
%!assert (ikm_solve (@(x) [-x(2); x(1)], [1; 0], 50, "Tuning", 2),
%!        [0.00931617161062701; 0.0176775401698573], 1e-15)
%!test
%! [x, residual, info, output] = ikm_solve (@cos, 1);
%! assert (x, fzero (@(x) x - cos (x), [0, 1]), 1e-8);
%! assert (residual, abs (x - cos (x)));
%! assert (info, 1);
%! assert (output.funcCount <= 10);
%!assert (optimset ("ikm_solve").Relaxation, 0.5)
%!warning id=ikm:no-fixed-point ikm_solve (@(x) x + 1, 0);
%!error id=ikm:invalid-horizon ikm_solve (@cos, 1, 1)
%!error <did you mean "Tuning"> ikm_solve (@cos, 1, 10, "Tunning", 1)

%!demo
%! ## KM against iKM on a noisy rotation.  KM stays at the level of the noise,
%! ## and iKM goes far below it.
%! exact = @(x) [cos(0.3), -sin(0.3); sin(0.3), cos(0.3)] * x;
%! T = @(x) exact (x) + 0.1 * randn (2, 1);
%! methods = {"km", "ikm"};
%! for i = 1:2
%!   [~, residual, ~, runs{i}] = ikm_solve (T, [10; 0], 10000, "Exact", exact,
%!                                          "Method", methods{i},
%!                                          "History", true);
%!   printf ("%-3s ends with a true residual of %.4f\n", methods{i}, residual);
%! endfor
%! clf;
%! ikm_plot (runs, "Slopes", "off");
%! set (gca (), "xscale", "linear", "xlim", [0, 10000]);
%! ylabel ("true residual");
%! title ("KM and iKM on a noisy rotation");

%!demo
%! ## An exact map needs no K and no options.  This shows each step.
%! x = ikm_solve (@cos, 1, "Display", "iter")
*/
