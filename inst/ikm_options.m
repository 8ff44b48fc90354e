## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_options
## @deftypefnx {} {@var{defaults} =} ikm_options ()
## Describe all options and outputs of @code{ikm_solve} and @code{ikm_resume}.
##
## Without an output, this function prints this page.  With one, it returns the
## default options, as @code{optimset ("ikm_solve")} does.
##
## Give options as a struct, as name-value pairs, or as a struct followed by
## pairs.  Upper and lower case do not matter, and an empty value means the
## default.  You can use a struct that was made for @code{fzero} or
## @code{fsolve}.  If the run would ignore an option, you get an error or a
## warning.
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
## @strong{The map and the unknown.}  @var{T} is a function handle, an inline
## function or the name of a function.  The run is in single precision if
## @var{x1} is single, and otherwise in double.  It is complex if @var{x1} or an
## answer of @var{T} is complex.  A struct or cell may be nested, and counts as
## one vector of all its numbers.  T may return the fields in any order.
## Entries that stay infinite count as settled, except in a run of K fixed
## steps.
##
## Each of the next three options has the same form as @var{x1}, or is one
## number for all entries.
##
## @table @code
## @item TypicalX
## This tells @qcode{"auto"} the usual size of each entry.  Tolerances and
## results stay in your own units.
##
## @item LowerBound
## @itemx UpperBound
## These are limits on a real x.  Use -Inf or Inf for no limit.  T is always
## called at the nearest point within the limits, and the start and all results
## are moved there too.  If the fixed point lies outside, the run says so and
## ends with @var{info} -3.  The result is then on a bound, and @var{residual}
## is that of this point.
## @end table
##
## @strong{The methods.}
##
## @table @code
## @item Method
## @qcode{"auto"} chooses its steps from the answers of T, with or without
## noise.  @qcode{"anderson"} is Anderson acceleration, for an exact T@.  With
## K, these two make at most K calls.
##
## The other methods have fixed steps.  @qcode{"picard"} is plain iteration, x =
## T (x).  @qcode{"km"} is the Krasnosel'skii-Mann iteration (KM), which moves
## only a part of the way from x to T (x).  @qcode{"km-average"} is KM with
## @code{Average}.  @qcode{"ikm"} and @qcode{"fastkm"} add inertia to KM, and
## @qcode{"halpern"} adds a pull towards the start.  With K, these methods make
## K - 1 updates, and use one more call to measure the result.  Without K, iKM,
## Halpern and Fast KM restart from time to time, and a run that fails returns
## the best point that it has measured.
##
## The default is @qcode{"ikm"} if you give K, and otherwise @qcode{"auto"}.
## With @code{WarmStart}, @code{Separable} or @code{Samples}, the default is
## always @qcode{"auto"}.
##
## @item Tuning
## This is iKM's parameter a.  See @code{ikm_schedule} for its range, its
## default and how to choose it.
##
## @item Relaxation
## This is KM's step length lambda, in (0, 1].  Give a number, a vector with one
## entry for each update, or a function handle of k.  The default is 0.5.
##
## @item Damping
## @itemx StepSize
## These are the two parameters of Fast KM@.  @code{Damping} is above 2, and 10
## by default.  @code{StepSize} is in (0, 1], and 1 by default.  Fast KM returns
## its point z_K as @var{x}.
##
## @item Average
## If this is true, a run with K returns the mean of the iterates after the
## first @code{floor (K / 2)}.  This is the usual way to use KM under noise.
##
## @item Schedule
## This runs iKM's iteration with your own coefficients.  Give a struct with the
## fields @code{alpha} >= 0, @code{beta} >= 0 and @code{lambda} in (0, 1].  Each
## is a number, a vector with one entry for each update, or a function handle of
## k.  The points y_K and z_K use entry K of a vector, or its last entry if it
## is shorter.  Without K, the run ends where a vector ends.
##
## @item Previous
## This is the point x_0 before the start, for a @code{Schedule}.  For Fast KM
## it is z_0, and costs one more call.  The default is @var{x1}.
##
## @item BatchSize
## In a run with K, each update averages this many calls of @var{T}.  Give a
## whole number or a function handle of k.
##
## @item Memory
## This is the number of past steps that @qcode{"auto"} and @qcode{"anderson"}
## learn from.  The default is 40, or fewer if they would take over 1 GB@.  If T
## is linear and more steps help, @qcode{"auto"} raises the default up to 320
## within the same 1 GB, or up to 640 if x has at most 640 entries.  With 200000
## unknowns or more, it keeps fewer steps while it converges fast.  That saves
## time if T is cheap.  If T is costly, give 40 to save calls.  If you give
## @code{Memory}, it also limits the steps that @code{output.state} keeps.
## @end table
##
## @strong{Many problems.}
##
## @table @code
## @item WarmStart
## Give the @var{output} of an earlier run on a similar T, or @code{[]} for
## none.  The run then begins with what was learnt about the slope and the
## scales of that T@.  It still starts at @var{x1}, and no old answer counts as
## an answer of the new T@.  x must have the same size in both runs.  The method
## must be @qcode{"auto"} or @qcode{"anderson"}.
##
## @item Separable
## Give @qcode{"entries"} if each entry of T (x) depends only on the same entry
## of x.  Give @qcode{"columns"} if the same holds for each column of an array
## x.  Each entry or column is then solved as a problem of its own, and the
## tolerances hold for each problem.  T still takes and returns all of x, so one
## call serves all problems.  If T cannot evaluate a problem, let it return NaN
## there.  The method must be @qcode{"auto"}.  You cannot combine this option
## with @code{Samples} or @code{BatchSize}.
## @end table
##
## @strong{Costly calls.}  See also @code{ikm_start}, which lets you make the
## calls yourself.
##
## @table @code
## @item Noisy
## Give true or false if you know whether T is noisy.  The solver then spends no
## calls on finding that out.
##
## @item Samples
## The solver calls @code{T (x, n)}, which should average n samples.  It chooses
## each n so that all of them add up to at most this number N@.  If you give K,
## that still limits the calls.  @qcode{"auto"} begins with cheap calls, and
## accepts Inf for N if you give a tolerance.  The methods with fixed steps give
## each call an equal share.  Without K, they make about @code{sqrt (N)} steps.
##
## @item MinSamples
## This is the smallest n that T may be given.  The default is 1.
##
## @item UseParallel
## True makes several calls at once in further Octave processes on this machine,
## which are called workers.  To use a cluster, give the connections from
## @code{pconnect} of the package parallel.  This works with a @code{BatchSize},
## and for @qcode{"auto"} under noise.  It saves time when a call takes 0.01 s
## or more.  As a check, your own Octave repeats the first and the last call,
## and does not count them.  If it gets other answers, the run starts again
## without workers, and a warning says why.  If a worker dies, its call is made
## again.
##
## @item Workers
## With @code{UseParallel}, this is the number of workers on this machine.  The
## default is one for each core.
##
## @item Queries
## This is the largest number of points that @code{ikm_start} hands out at once.
##
## @item Checkpoint
## This is the name of a file in which the run is kept.  After a crash, continue
## with @code{ikm_resume (T, file)}.  @code{load (file)} gives @var{x} and
## @var{output}.  The file is written after each call, but at most ten times a
## second, and less often if the run is large.  If the disk is full, you get one
## warning and the run goes on.
##
## A new run refuses a file that holds an unfinished run, that another run is
## using, or that is not a checkpoint.  A file with a finished run is first
## renamed to @var{file}.1, or to the next free number.
## @end table
##
## @strong{Stopping.}  If you give neither K nor a tolerance, the run goes on
## until each entry of x has about six correct digits, or three in single
## precision.
##
## @table @code
## @item TolFun
## This is an absolute tolerance on the residual.  When a point meets it, T is
## called there again to confirm.  If the confirmation fails in a run of K fixed
## steps, the run drops the tolerance, and ends a few calls after K@.  If a run
## makes all its K calls and does not meet the tolerance, you get a warning.
##
## @item TolX
## This is an absolute tolerance on the estimated distance to the fixed point,
## in the 2-norm.  The run also stops if rounding allows no more accuracy.  With
## K, only @qcode{"auto"} accepts this option.
##
## @item MaxFunEvals
## @itemx MaxIter
## In a run without K, these limit the number of calls and of updates.  They are
## called the budget.  If you give neither, the budget is 100000 calls, or as
## many as a requested history has room for.  If T is noisy and you give a
## budget but no tolerance, the run uses the whole budget.  It then ends with
## @var{info} 0 and no warning.
## @end table
##
## @strong{Watching a run.}
##
## @table @code
## @item Display
## The default, @qcode{"notify"}, warns if the run ends badly, and @qcode{"off"}
## prints nothing.  @qcode{"final"} prints how the run ended.
## @qcode{"progress"} also shows one line with the time that is left.
## @qcode{"iter"} prints a line for each iterate, with its residual and the kind
## of step that led to it.  If T is slow, that line also has the time left.  If
## x has at most six entries, and T is slow or x has error bars, the line also
## shows x, with two standard errors.
##
## @item History
## True records every iterate in @code{output.history}.  A vector records only
## the iterates with those numbers k.  The start has the number 1.
##
## @item KeepIterates
## True also records the points themselves.  For @qcode{"auto"} under noise,
## each point is the best estimate at that moment.
##
## @item Exact
## Give the noise-free map, if you have it.  It is used to measure
## @var{residual} and the history.  Its calls are not counted, and it does not
## steer the run.
##
## @item PassIteration
## If this is true, the solver calls @code{T (x, k)}, where k is the number of
## the iterate.  Fast KM's z_0 has the number 0.  With @code{Samples}, the call
## is @code{T (x, n, k)}.
##
## @item OutputFcn
## The solver calls @code{stop = f (x, optimValues, state)}, and stops if that
## returns true.  @code{state} is @qcode{"init"} for the first iterate,
## @qcode{"iter"} for each later one, and @qcode{"done"} for the result.
## @code{optimValues} has the fields @code{iteration} (the updates so far),
## @code{funccount}, @code{residual}, @code{residualEstimate}, @code{sigma} and
## @code{procedure}.  For functions that were written for @code{fsolve}, it also
## has @code{iter}, @code{searchdirection}, and the residual as @code{fval}.
## @end table
##
## @strong{The outputs.}  @var{residual} is NaN if it could not be measured.
## Under noise, it is an estimate for @qcode{"auto"}, and one noisy sample for
## the other methods.  @var{output} has these fields:
##
## @table @code
## @item message
## @itemx method
## These say how the run ended, and which method it used.
##
## @item iterations
## @itemx funcCount
## @itemx samples
## These count the updates, the calls of T and, with @code{Samples}, the
## samples.
##
## @item sigma
## This is the root-mean-square norm of the noise near x.  It is 0 for an exact
## T, and NaN if it is unknown.
##
## @item residualEstimate
## This estimates the residual without the noise, or is NaN if that is unknown.
## It cannot show a bias, which is a systematic error of T.
##
## @item standardError
## @itemx covariance
## For @qcode{"auto"} under noise, these are the standard error of each entry of
## x and the covariance matrix of the error in @code{x(:)}.  They are NaN where
## the run cannot tell, and empty for other runs.  The covariance is given for
## up to 500 real unknowns.  In it, a complex entry counts as two, with the real
## part first, and a struct or cell counts as the entries of its arrays in turn.
##
## @item blocks
## With @code{Separable}, @code{blocks.info} and @code{blocks.residual} hold one
## number for each problem.  The usual @var{info} is 1 or 2 only if all of these
## are.  The usual @var{residual} is still the norm over all of x, so it can be
## larger than @code{TolFun}.
##
## @item y
## @itemx z
## With K, these are the points y_K and z_K of iKM, KM, Fast KM or a
## @code{Schedule}.  They are empty if the run ended before step K.
##
## @item state
## This holds what @code{ikm_resume} and @code{WarmStart} need.
## @end table
##
## @code{output.history} is a struct.  Its fields have one row for each recorded
## iterate:
##
## @table @code
## @item iteration
## @itemx funcCount
## These are the number k of the iterate, and the calls made so far.
##
## @item residual
## With @code{Exact}, this is the true residual of x_k.  Otherwise it is the
## residual that was seen where @var{T} was called, which includes the noise.
##
## @item residualEstimate
## @itemx sigma
## These are as in @var{output}, and are NaN while they are unknown.  With
## @code{Exact}, the first one is the true residual.
##
## @item procedure
## This is a cell with a short name for the kind of step that led to the
## iterate, such as @qcode{"plain"}, @qcode{"guess"} or @qcode{"Newton"}.  The
## manual's page on exact maps explains the names.
##
## @item x
## With @code{KeepIterates}, this has one column for each iterate.  It is a cell
## if the iterates are structs or cells.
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
