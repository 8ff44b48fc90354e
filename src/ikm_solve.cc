// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_solve, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{x} =} ikm_solve (@var{T}, @var{x1})
@deftypefnx {} {@var{x} =} ikm_solve (@var{T}, @var{x1}, @var{K}, "Method", "auto")
@deftypefnx {} {@var{x} =} ikm_solve (@var{T}, @var{x1}, @var{K})
@deftypefnx {} {[@var{x}, @var{residual}, @var{info}, @var{output}] =} ikm_solve (@dots{}, @var{name}, @var{value}, @dots{})
Find a fixed point x = T (x) of an exact or a noisy map, with error bars.

@var{T} is a function that takes and returns a value like the start @var{x1}:
an array, or a struct or cell of arrays.  The @var{residual} of @var{x} is the
2-norm of x - T (x).

@strong{If T is exact}, give only @var{T} and @var{x1}.  You get the fixed point
that repeating x = T (x) leads to, with about six digits in each entry.  If that
leads to none, you get any that can be found, and the message says so.

@example
@group
x = ikm_solve (@@cos, 1)
  @result{} x = 0.7391
@end group
@end example

@strong{If T is noisy}, give a number of calls @var{K} and the method
@qcode{"auto"}, which also gives error bars for @var{x}.  In place of these, you
may give a tolerance, @code{TolX} or @code{TolFun}.

@example
@group
randn ("state", 1);
T = @@(x) cos (x) + 0.1 * randn ();
[x, ~, ~, output] = ikm_solve (T, 1, 10000, "Method", "auto");
sprintf ("%.2f +- %.3f", x, 2 * output.standardError)
  @result{} 0.74 +- 0.001
@end group
@end example

@strong{If you give K alone}, it makes K calls of the stochastic inertial
Krasnosel'skii-Mann iteration (iKM).  From x(0) = x(1) = @var{x1}, it repeats

@example
@c doctest: +SKIP
@group
y(k)   = x(k) + alpha(k) * (x(k) - x(k-1))
z(k)   = x(k) + beta(k) * (x(k) - x(k-1))
x(k+1) = (1 - lambda(k)) * y(k) + lambda(k) * T (z(k))
@end group
@end example

@noindent
with the coefficients of @code{ikm_schedule (K)}.  If T moves no two points
apart, @code{ikm_bound} gives a proven bound on the residual.

Reference: T.@: Yang, T.@: Jiang, Y.@: Chi, A.@: Cutkosky and L.@: Xiao,
``Stochastic Inertial Krasnosel'skii-Mann Iteration Achieves Near-Optimal
Sample Complexity''.

Options are name-value pairs or a struct.  @code{help ikm_options} describes all
options and outputs in full.  These are the most common options:

@table @code
@item Method
The choices are @qcode{"auto"}, @qcode{"ikm"}, @qcode{"km"},
@qcode{"km-average"}, @qcode{"picard"}, @qcode{"halpern"}, @qcode{"fastkm"} and
@qcode{"anderson"}.
@item TolFun
@itemx TolX
Stop when the residual, or the distance to the fixed point, is at most this.
Under noise, that holds with 95% confidence.
@item LowerBound
@itemx UpperBound
T is never called outside these limits.
@item WarmStart
Give the @var{output} of a run on a similar T, to save calls.
@item Separable
With @qcode{"entries"} or @qcode{"columns"}, each entry or column of x is a
problem of its own.  @code{output.blocks} tells how each one ended.
@item UseParallel
@itemx Workers
The first makes several noisy calls at once, in other Octave processes.  The
second sets the number of those processes.
@item History
True records the run in @code{output.history}, for @code{ikm_plot}.  Its field
@code{procedure} names the kind of each step.
@end table

@var{info} tells how the run ended:

@example
@c doctest: +SKIP
@group
 1  the tolerance was met      -1  OutputFcn stopped the run
 2  the K calls were made      -2  T gave NaN or Inf, or x overflowed
 0  the budget ran out         -3  more calls would not help
@end group
@end example

@var{output} is a struct, from which @code{ikm_resume} can continue the run.
Its main fields are:

@table @code
@item message
This says in words how the run ended, and what to do next.
@item funcCount
This is the number of calls of T.
@item sigma
@itemx residualEstimate
These estimate the size of the noise, and the residual without it.
@item standardError
For @qcode{"auto"} under noise, this is the likely error of each entry.
@end table
@seealso{ikm_options, ikm_resume, ikm_sensitivity, ikm_check, ikm}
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
