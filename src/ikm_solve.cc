// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

DEFMETHOD_DLD(ikm_solve, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{x} =} ikm_solve (@var{T}, @var{x1})
@deftypefnx {} {@var{x} =} ikm_solve (@var{T}, @var{x1}, @var{K})
@deftypefnx {} {@var{x} =} ikm_solve (@dots{}, @var{options}, @var{name}, @var{value}, @dots{})
@deftypefnx {} {[@var{x}, @var{residual}, @var{info}, @var{output}] =} ikm_solve (@dots{})
Find a fixed point x = T (x) of a nonexpansive operator, which may be noisy.

@var{T} is a function handle, an inline function or a function's name.  It is
called with, and must return, an array of the size of the start @var{x1}.  The
run is in single precision if @var{x1} is single, and otherwise in double.  It
is complex if @var{x1} or an answer of @var{T} is.

@strong{Without K}, @var{T} must be exact.  The run stops at a point whose
measured residual is at most @code{TolFun}, or else returns the best point that
it measured.  The default method is @qcode{"auto"}.

@example
@group
x = ikm_solve (@@cos, 1)
  @result{} x = 0.7391
@end group
@end example

@strong{With K}, @var{T} may be noisy and biased.  The run makes K - 1 updates
and measures the K-th iterate, so @var{T} is called K times.  The default method
is @qcode{"ikm"}, whose residual @code{ikm_bound} bounds.  @qcode{"anderson"} and
@qcode{"auto"} make at most K calls and return their best point.

@example
@group
randn ("state", 1);
T = @@(x) [-x(2); x(1)] + 0.1 * randn (2, 1);
x = ikm_solve (T, [1; 0], 10000);
norm (x) < 0.02
  @result{} 1
@end group
@end example

Options come as a struct, as name-value pairs, or as a struct and then pairs.
Names and string values ignore case, and an empty value means the default.  An
option that the run would ignore is an error.  @code{optimset ("ikm_solve")}
gives the defaults.

@table @code
@item Method
@qcode{"ikm"}, @qcode{"km"}, @qcode{"picard"}, @qcode{"halpern"},
@qcode{"fastkm"}, @qcode{"anderson"} or @qcode{"auto"}.  Without K, iKM, Halpern and Fast KM
restart as they go.

@item Tuning
iKM's a; see @code{ikm_schedule}.  Large values suit an exact operator, and 0.1
to 0.5 heavy noise.  The default is 1, or the limit on a if that is less.

@item Relaxation
KM's lambda in (0, 1]: a scalar, a vector with an entry for each update, or a
handle of k.  1 is Picard iteration.  The default is 0.5.

@item Damping
@itemx StepSize
Fast KM's alpha > 2 (default 10) and s in (0, 1] (default 1).  @var{x} is its
z_K.

@item Average
With K: return the mean of the iterates after the first @code{floor (K / 2)}.
This is the usual remedy for KM under noise.

@item Schedule
A struct with @code{alpha} >= 0, @code{beta} >= 0 and @code{lambda} in (0, 1],
each a scalar or a vector with an entry for each update: the iteration of
@code{ikm_schedule} with these coefficients.  y_K and z_K use entry K, or the
last if there is none.  Without K, the end of a vector ends the run.

@item Previous
x_0 for a @code{Schedule}, or Fast KM's z_0, which costs one more call.  It has
no effect on iKM's own schedule.  The default is @var{x1}.

@item BatchSize
With K: average this many calls of @var{T} in each update.  A whole number or a
handle of k.

@item Memory
The length of Anderson's history.  The default is 40, or less to keep the
history under 1 GB@.  It is never more than the number of real unknowns.

@item PassIteration
Call @code{T (x, k)}, where k is the number of the iterate (0 for z_0).

@item Exact
The noise-free operator.  It measures @var{residual} and the history, and its
calls are not counted.

@item TolFun
An absolute bound on the 2-norm of the residual.  Without K, the default is 1e-8
of the first residual (1e-4 if x or the answers are single), but not below the
rounding level of x.  With K, the default is no test.  A point that passes is
asked about again; if it then fails, a run with K drops the test, and has spent
those few calls beyond K.

@item MaxFunEvals
@itemx MaxIter
Without K: the most calls, and the most updates.  If neither is given, the
budget is 100000 calls, or as many as a requested history has room for.

@item History
True, or the numbers k of the iterates to record.  x_1 is the start.

@item KeepIterates
Also record the iterates.

@item OutputFcn
@code{stop = f (x, optimValues, state)} is called with the state @qcode{"init"}
for x_1, @qcode{"iter"} for each later iterate, and @qcode{"done"} for the
result.  @code{optimValues} has @code{iteration} (the updates so far),
@code{funccount}, and @code{residual}, which is also @code{fval}.

@item Display
@qcode{"off"}; @qcode{"notify"} (the default) warns when @var{info} is 0, -2 or
-3; @qcode{"final"} prints how the run ended; @qcode{"iter"} also prints each
iterate's residual; @qcode{"progress"} also keeps a line with the time left.
@end table

@var{residual} is @code{norm ((x - T (x))(:))}.  For a noisy @var{T} it is one
noisy sample, unless @code{Exact} is given.  It is NaN if it could not be
measured.  @var{info} tells how the run ended:

@table @asis
@item 1
The tolerance was met.

@item 2
The horizon was completed.

@item 0
The budget ran out.

@item -1
@code{OutputFcn} stopped it.

@item -2
@var{T} returned NaN or Inf, or the iterates overflowed.  With K, @var{x} is the
last finite iterate.

@item -3
No further progress is possible: @code{TolFun} is below rounding level, @var{T}
is noisy and needs K, there seems to be no fixed point, or the iterates diverge.
@end table

@var{output} has the fields @code{iterations} (the updates made),
@code{funcCount}, @code{method} and @code{message}.  With K, iKM, KM, Fast KM and
a @code{Schedule} add @code{y} and @code{z}, the extrapolated points of step K;
they are empty if the run ended before it.  @code{History} adds
@code{history.iteration}, @code{history.funcCount} and @code{history.residual},
and @code{KeepIterates} adds the iterates as the columns of @code{history.x}.
The history holds the residual of x_k under @code{Exact} if that is given, and
otherwise the residual seen at the point where @var{T} was called.
@seealso{ikm_horizon, ikm_check, ikm_operator, ikm_compare, ikm_plot, optimset}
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
%! ## An exact operator, solved to a tolerance.
%! [x, residual, info, output] = ikm_solve (@cos, 1, "Display", "iter")

%!demo
%! ## A noisy rotation: KM stays at the level of the noise, and iKM goes below.
%! exact = @(x) [cos(0.1), -sin(0.1); sin(0.1), cos(0.1)] * x;
%! T = @(x) exact (x) + 0.1 * randn (2, 1);
%! for method = {"km", "ikm"}
%!   [~, residual] = ikm_solve (T, [1; 0], 1e5, "Method", method{1},
%!                              "Exact", exact);
%!   printf ("%-4s true residual %.4f\n", method{1}, residual);
%! endfor
*/
