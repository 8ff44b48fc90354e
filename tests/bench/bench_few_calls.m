## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints how near "auto" comes to the fixed point of a simulator in few noisy
## calls.  An error is the root-mean-square distance over the trials, and the
## limit is the least error that the calls allow.  DRAWS seed the problems.
## Pairs of a name and a value may follow:
##
##   "Parts"    some of {"calls", "samples", "queries"}
##   "Set"      "main" for simulator_problems, or "reserve" for
##              reserve_simulators, which are not for tuning on
##   "Kinds"    row numbers, or a regular expression for the names
##   "K"        the budgets of the part "calls"
##   "Samples"  the budget of the part "samples"
##   "Trials"   the runs for each problem and budget.  The part "calls" makes
##              up to four times as many where there are few unknowns.
##   "Solver"   for the part "calls": [x, bars, estimate] = solver (T, x1, K),
##              with the standard errors and the residual's estimate, or NaN
##   "Options"  a cell of further options for the package's solver
##   "Cache"    a folder that keeps the rival's results from run to run
##
## RESULTS has a field for each part, with a row for each problem.

function results = bench_few_calls (draws = 1, varargin)

  o = struct ("Parts", {{"calls", "samples", "queries"}}, "Set", "main",
              "Kinds", [], "K", [12, 50, 200], "Samples", 1000, "Trials", 12,
              "Solver", [], "Options", {{}}, "Cache", "");
  for i = 1:2:numel (varargin)
    o.(validatestring (varargin{i}, fieldnames (o))) = varargin{i+1};
  endfor
  o.Options = [{"Method", "auto", "Display", "off"}, o.Options];
  sets = struct ("main", "simulator_problems", "reserve", "reserve_simulators");
  problems = [];
  for draw = draws
    problems = [problems, feval(sets.(o.Set), draw, o.Kinds)];
  endfor

  for part = cellstr (o.Parts)
    measured.(part{1}) = feval (["report_", part{1}], problems, o);
  endfor
  if (nargout > 0)
    results = measured;
  endif

endfunction

function cases = report_calls (problems, o)

  problems = problems(! [problems.biased]);
  solver = o.Solver;
  if (isempty (solver))
    solver = @(T, x1, K) solve (T, x1, K, o.Options{:});
  endif
  cases = [];
  for p = problems
    trials = ceil (o.Trials * max (4 / numel (p.x1), 1));
    rival = averaging_rival (p, o.K, trials, o.Cache);
    T = p.T;
    row = arrayfun (@(K) measure (p, @() solver (@(x) T (x, 1), p.x1, K), K,
                                  trials), o.K);
    [row.rival] = num2cell (rival .* sqrt (o.K) / p.limit){:};
    cases = [cases; row];
  endfor
  if (isempty (cases))
    return;
  endif

  printf ("\nFor K =%s: the error over the limit and over the rival's;\n",
          sprintf (" %d", o.K));
  printf ("per cent of bars given, of those covering, and of low estimates\n");
  printf ("%-26s%4s%s\n", "", "n",
          repmat (" | /limit /rival bars cover low", size (o.K)));
  names = unique ({problems.name}, "stable");
  for i = 1:numel (names)
    same = strcmp ({problems.name}, names{i});
    printf ("%-26s%4d", names{i}, numel (problems(find (same, 1)).x1));
    for j = 1:numel (o.K)
      s = summarise (cases(same,j));
      over_rival(i,j) = s.error / geometric_mean ([cases(same,j).rival]);
      printf (" |%7.3g%7.2f%5.0f%6.0f%4.0f", s.error, over_rival(i,j), s.given,
              s.covered, s.low);
    endfor
    printf ("\n");
  endfor

  printf ("\n%5s%8s%8s%8s%7s%7s%7s%8s%8s  %s\n", "K", "/limit", "rival's",
          "/rival", "bars", "cover", "low", "failed", "ms/run",
          "worst over the rival");
  for j = 1:numel (o.K)
    s = summarise (cases(:,j));
    rival = geometric_mean ([cases(:,j).rival]);
    [worst, i] = max (over_rival(:,j));
    printf ("%5d%8.2f%8.2f%8.2f%6.1f%%%6.1f%%%6.1f%%%8d%8.1f  %.2f, %s\n",
            o.K(j), s.error, rival, s.error / rival, s.given, s.covered, s.low,
            s.failed, 1e3 * s.seconds, worst, names{i});
  endfor

endfunction

function cases = report_samples (problems, o)

  cases = [];
  try
    ikm_solve (@(x, n) x / 2 + randn () / sqrt (n), 1, 25, "Samples", 100,
               "Display", "off");
  catch failure
    printf ("\nThis build lacks Samples: %s\n", failure.message);
    return;
  end_try_catch
  for p = problems
    run = @() solve (p.T, p.x1, 25, "Samples", o.Samples, o.Options{:});
    cases = [cases; measure(p, run, o.Samples, o.Trials)];
  endfor
  printf ("\n%d samples in 25 calls\n%-26s%8s%7s%7s%7s%8s\n", o.Samples, "",
          "/limit", "bars", "cover", "low", "failed");
  for group = groups (problems)
    s = summarise (cases(group.members));
    printf ("%-26s%8.2f%6.0f%%%6.0f%%%6.0f%%%8d\n", group.name, s.error,
            s.given, s.covered, s.low, s.failed);
  endfor

endfunction

function cases = report_queries (problems, o)

  cases = [];
  if (! exist ("ikm_start"))
    printf ("\nThis build has no ikm_start.\n");
    return;
  endif
  problems = problems(! [problems.biased]);
  for p = problems
    ## One at a time, ikm_solve gives what ikm_tell does, and sooner.
    T = p.T;
    one = @() solve (@(x) T (x, 1), p.x1, 100, o.Options{:});
    eight = @() ask_and_tell (p, 100, 8, o);
    cases = [cases; measure(p, one, 100, o.Trials), ...
                    measure(p, eight, 100, o.Trials)];
  endfor
  printf ("\n100 calls, 1 and 8 at a time: the error over the limit\n");
  printf ("%-26s%8s%8s%8s%7s%7s%8s\n", "", "1", "8", "8 / 1", "bars", "cover",
          "failed");
  for group = groups (problems)
    one = summarise (cases(group.members,1));
    eight = summarise (cases(group.members,2));
    printf ("%-26s%8.2f%8.2f%8.2f%6.0f%%%6.0f%%%8d\n", group.name, one.error,
            eight.error, eight.error / one.error, eight.given, eight.covered,
            one.failed + eight.failed);
  endfor

endfunction

## The rows of a table: each kind, and then the totals.
function list = groups (problems)

  names = unique ({problems.name}, "stable");
  members = cellfun (@(name) strcmp ({problems.name}, name), names,
                     "UniformOutput", false);
  few = cellfun ("numel", {problems.x1}) <= 10;
  list = struct ("name", [names, {"biased", "up to 10 unknowns", "all"}],
                 "members", [members, {[problems.biased], few, few | true}]);
  list = list(cellfun (@any, {list.members}));

endfunction

function [x, bars, estimate] = solve (varargin)

  [x, ~, ~, output] = ikm_solve (varargin{:});
  [bars, estimate] = deal (output.standardError, output.residualEstimate);

endfunction

function [x, bars, estimate] = ask_and_tell (p, K, width, o)

  T = p.T;
  run = ikm_start (p.x1, K, "Queries", width, o.Options{:});
  while (! run.done)
    run = ikm_tell (run, cellfun (@(x) T (x, 1), run.query,
                                  "UniformOutput", false));
  endwhile
  [x, bars, estimate] = deal (run.x, run.output.standardError,
                              run.output.residualEstimate);

endfunction

## A run that raises an error, or whose x is not real and finite, has failed.
## It counts as one that stayed at x1.
function c = measure (p, run, samples, trials)

  [squares, given, covered, low, failed] = deal (0);
  start = cputime ();
  for trial = 1:trials
    seed_all ([p.seed, trial]);
    try
      [x, bars, estimate] = run ();
      assert (isreal (x) && all (isfinite (x)), "x is not real and finite");
    catch failure
      if (! failed++)
        printf ("(%s, trial %d: %s)\n", p.name, trial, failure.message);
      endif
      [x, bars, estimate] = deal (p.x1, NaN, NaN);
    end_try_catch
    if (isempty (bars))
      bars = NaN;
    endif
    miss = abs (x - p.solution);
    squares += sumsq (miss ./ p.scale);
    given += nnz (isfinite (bars + miss)) / numel (x);
    covered += nnz (isfinite (bars) & miss <= 2 * bars) / numel (x);
    low += any (4 * estimate < norm (p.mean (x) - x));
  endfor
  c = struct ("name", p.name,
              "error", sqrt (squares / trials * samples) / p.limit,
              "given", given / trials, "covered", covered / trials,
              "low", low / trials, "failed", failed,
              "seconds", (cputime () - start) / trials);

endfunction

## Each problem has the same weight, however many entries it has.
function s = summarise (cases)

  s = struct ("error", geometric_mean ([cases.error]),
              "given", 100 * mean ([cases.given]),
              "covered", 100 * sum ([cases.covered]) / sum ([cases.given]),
              "low", 100 * mean ([cases.low]), "failed", sum ([cases.failed]),
              "seconds", mean ([cases.seconds]));

endfunction

function m = geometric_mean (values)

  m = exp (mean (log (values)));

endfunction
