## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_options
## @deftypefnx {} {@var{defaults} =} ikm_options ()
## The rarer options and outputs of @code{ikm_solve} and @code{ikm_resume}.
##
## With no output it prints this page.  With one, it gives the defaults, as
## @code{optimset ("ikm_solve")} does.
##
## Options come as a struct, as name-value pairs, or as a struct and then pairs.
## Names and string values ignore case, and an empty value means the default.  A
## struct made for @code{fzero} or @code{fsolve} will do.  An option that the
## run would ignore gets an error or a warning.
##
## @example
## @group
## options = ikm_options ();
## options.Method = "km";
## x = ikm_solve (@@(x) -x, 8, 4, options, "Relaxation", 0.25)
##   @result{} x = 1
## @end group
## @end example
##
## @strong{The unknown.}  @var{T} is a handle, an inline function or a
## function's name.  The run is in single precision if @var{x1} is single, and
## otherwise in double.  It is complex if @var{x1} or an answer of @var{T} is.
## A struct or cell may be nested, and counts as one vector of all its numbers.
## T may return its fields in any order.  These options have the form of
## @var{x1}, or are one number for all entries:
##
## @table @code
## @item TypicalX
## For @qcode{"auto"}: the usual size of each entry.  Tolerances and results
## keep your units.
##
## @item LowerBound
## @itemx UpperBound
## Limits on a real x; -Inf and Inf set none.  T is called at the nearest point
## within them, and the start and all results are moved there too.  If the fixed
## point lies outside, the run says so, with @var{info} -3.  The residual is
## then that of the x on the bound.
## @end table
##
## @strong{The methods.}  With K, all but @qcode{"auto"} and @qcode{"anderson"}
## make K - 1 updates, and measure the K-th iterate with one more call.  Those
## two make at most K calls.  Without K, iKM, Halpern and Fast KM restart as
## they go, and a run that fails returns the best point that it measured.
##
## @table @code
## @item Tuning
## iKM's a; see @code{ikm_schedule}.  Large values suit an exact operator, and
## 0.1 to 0.5 heavy noise.  The default is 1, or the limit on a if that is less.
##
## @item Relaxation
## KM's lambda in (0, 1]: a scalar, a vector with an entry for each update, or a
## handle of k.  The default is 0.5, and @qcode{"picard"} is KM with 1.
##
## @item Damping
## @itemx StepSize
## Fast KM's two parameters: one above 2 (default 10), and one in (0, 1]
## (default 1).  Its @var{x} is z_K.
##
## @item Average
## With K: return the mean of the iterates after the first
## @code{floor (K / 2)}.  This is the usual remedy for KM under noise.
##
## @item Schedule
## A struct with @code{alpha} >= 0, @code{beta} >= 0 and @code{lambda} in
## (0, 1], each a scalar or a vector with an entry for each update: the
## iteration of @code{ikm_schedule} with these coefficients.  y_K and z_K use
## entry K, or the last if there is none.  Without K, the end of a vector ends
## the run.
##
## @item Previous
## x_0 for a @code{Schedule}, or Fast KM's z_0, which costs one more call.  The
## default is @var{x1}.
##
## @item BatchSize
## With K: average this many calls of @var{T} in each update.  A whole number or
## a handle of k.
##
## @item Memory
## How many past steps @qcode{"auto"} and @qcode{"anderson"} learn from.  The
## default is 40, or less to keep them under 1 GB@.  On a linear T that needs
## more, @qcode{"auto"} lengthens the default up to 320 (640 if @var{x} has no
## more entries than that), within the same limit.
## @end table
##
## @strong{A costly T.}  See also @code{ikm_start}, which leaves the calls to
## you.
##
## @table @code
## @item Noisy
## True or false, if you know.  No call is then spent on finding it out.
##
## @item Samples
## Call @code{T (x, n)}, which should average n samples.  The solver picks each
## n, and they add up to at most this number N, as @code{output.samples} shows.
## K, if given, still limits the calls.  The default method is @qcode{"auto"},
## which begins with cheap calls, and for which N may be Inf with a tolerance.
## The methods that make K steps give each call an equal share, and without K
## take about @code{sqrt (N)} steps.
##
## @item MinSamples
## The least n; by default 1.
##
## @item UseParallel
## True makes several calls at once on this machine's cores, and connections
## from @code{pconnect} on a cluster.  It serves a @code{BatchSize}, and
## @qcode{"auto"} under noise.  It needs the package parallel, and pays when a
## call takes 0.05 s or more.  A call whose worker dies is made again.
##
## @item Queries
## For @code{ikm_start}: the most points that it hands out at a time.
##
## @item Checkpoint
## A file that keeps the run, for @code{ikm_resume (T, file)} after a crash.
## @code{load} finds @var{x} and @var{output} in it.  It is replaced after each
## call, but at most ten times a second, and seldom enough to take under 5% of
## the time.  A new run replaces an old checkpoint, and never another kind of
## file.  If the disk fills up, you get one warning, and the run goes on.
## @end table
##
## @strong{Stopping.}
##
## @table @code
## @item TolFun
## It is absolute, and a point that passes is asked about again.  Without it and
## K, the run goes on until the residual is 1e-8 of the first, and each entry
## has about six digits; in single precision, 1e-4 and three.  Both give way to
## rounding, and entries below 2e-12 of the largest count as zero.  The methods
## that make K steps have no test by default; if a point passes and then fails,
## they drop the test, and have spent those few calls beyond K.
##
## @item TolX
## It is absolute, in the 2-norm, and gives way to rounding.  With K, only
## @qcode{"auto"} takes it.
##
## @item MaxFunEvals
## @itemx MaxIter
## Without K: the most calls, and the most updates.  If neither is given, the
## budget is 100000 calls, or as many as a requested history has room for.
## A noisy T with a budget and no tolerance spends it, and ends with
## @var{info} 0 and no warning.
## @end table
##
## @strong{Watching.}
##
## @table @code
## @item PassIteration
## Call @code{T (x, k)}, where k is the number of the iterate (0 for z_0).
## With @code{Samples}, it is @code{T (x, n, k)}.
##
## @item Exact
## The noise-free operator.  It measures @var{residual} and the history, and its
## calls are not counted.  It does not steer the run.
##
## @item History
## True, or the numbers k of the iterates to record.  x_1 is the start.
##
## @item KeepIterates
## Also record the iterates.  Those of @qcode{"auto"} under noise are its
## answers so far.
##
## @item OutputFcn
## @code{stop = f (x, optimValues, state)} is called with the state
## @qcode{"init"} for the first iterate, @qcode{"iter"} for each later one, and
## @qcode{"done"} for the result.  @code{optimValues} has @code{iteration} (the
## updates so far), @code{funccount}, @code{sigma}, @code{residualEstimate}, and
## @code{residual}, which is also @code{fval}.
##
## @item Display
## @qcode{"final"} prints how the run ended, @qcode{"iter"} also each iterate's
## residual, and @qcode{"progress"} also a line with the time left.  For a slow
## T, @qcode{"iter"} adds that time, and x if it has up to six entries.  For
## @qcode{"auto"} under noise it always shows such an x, with two standard
## errors.
## @end table
##
## @strong{More outputs.}  @var{residual} is NaN if it could not be measured.
## @code{output.covariance} is that of the error in @code{x(:)}, for
## @qcode{"auto"} under noise with up to 500 real unknowns, and otherwise empty.
## A complex entry counts as two, the real part first; a struct or cell has the
## entries of its arrays in turn.
## With K, iKM, KM, Fast KM and a @code{Schedule} add @code{output.y} and
## @code{output.z}, the extrapolated points of step K; they are empty if the run
## ended before it.  @code{output.history} has a row for each iterate recorded:
##
## @table @code
## @item iteration
## @itemx funcCount
## Its number k, and the calls so far.
##
## @item residual
## That of x_k under @code{Exact} if that is given, and otherwise the one seen
## where @var{T} was called, noise and all.
##
## @item residualEstimate
## @itemx sigma
## As in @var{output}, and NaN while unknown.  With @code{Exact}, the first is
## the true residual.
##
## @item x
## With @code{KeepIterates}: the iterates as columns, or as a cell if they are
## structs or cells.
## @end table
## @seealso{ikm_solve, ikm_resume, optimset}
## @end deftypefn

function defaults = ikm_options (varargin)

  if (nargin > 0)
    arg_fail ("ikm_options", "invalid-call",
              "it takes no argument; pass options to ikm_solve or optimset");
  elseif (nargout > 0)
    defaults = ikm_solve ("defaults");
  else
    printf ("%s\n", help ("ikm_options"));
  endif

endfunction

%!test
%! pages = [evalc("ikm_options"), help("ikm_solve")];
%! for [value, name] = ikm_options ()
%!   assert (! isempty (regexp (pages, ["\n\\W+", name, "\\W*\n"])), name);
%! endfor
%!error id=ikm:invalid-call ikm_options ("Method", "km")

%!demo
%! defaults = ikm_options ()
