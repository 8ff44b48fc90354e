## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints how far the error bars and the tolerances of "auto" can be trusted
## under noise.  DRAW seeds the problems.  Pairs of a name and a value may
## follow:
##
##   "Parts"   some of {"bars", "tolerances", "conditioning", "disguises"}
##   "Kinds"   a regular expression for the names of the problems
##   "K"       the budgets of the part "bars"
##   "Trials"  the runs for each problem, start and budget.  There are up to
##             four times as many with few unknowns, and half as many above
##             1000 calls.

function bench_noise_bars (draw = 1, varargin)

  o = struct ("Parts", {{"bars", "tolerances", "conditioning", "disguises"}},
              "Kinds", ".", "K", [12, 100, 1000, 1e4], "Trials", 6);
  for i = 1:2:numel (varargin)
    o.(validatestring (varargin{i}, fieldnames (o))) = varargin{i+1};
  endfor
  problems = [slow_simulators(draw, o.Kinds), ...
              simulator_problems(draw, o.Kinds)];
  problems = problems(! [problems.biased]);
  for part = cellstr (o.Parts)
    seed_all ([draw, double(part{1})]);
    feval (["report_", part{1}], problems, o);
  endfor

endfunction

function count = trials_for (p, o, K)
  count = ceil (o.Trials * max (4 / numel (p.x1), 1) / (1 + (K > 1000)));
endfunction

function [x, bars, info] = solve (T, x1, varargin)
  [x, ~, info, output] = ikm_solve (T, x1, varargin{:}, "Method", "auto",
                                    "Display", "off");
  bars = merge (isempty (output.standardError), NaN (size (x)),
                output.standardError);
endfunction

function e = error_of (p, x)
  e = norm ((x - p.solution) ./ p.scale);
endfunction

## The runs start in turn at x1, at the answer, and at the result of another
## run with as many calls, which is about one error away.
function report_bars (problems, o)

  printf ("\nPer cent of all entries that have a bar, and a bar that misses\n");
  printf ("%-28s%4s%s%8s\n", "K =", "n", sprintf ("%12d", o.K), "misses");
  for i = 1:numel (problems)
    p = problems(i);
    T = p.T;
    for j = 1:numel (o.K)
      shares = [];
      for trial = 1:trials_for (p, o, o.K(j))
        [x, bars] = solve (@(x) T (x, 1), p.x1, o.K(j));
        [x(:,2), bars(:,2)] = solve (@(x) T (x, 1),
                                     merge (mod (trial, 2), p.solution, x),
                                     o.K(j));
        shares(end+1,:) = [mean(isfinite (bars(:))), ...
                           mean(vec (abs (x - p.solution) > 2 * bars))];
      endfor
      [given(i,j), missed(i,j)] = num2cell (100 * mean (shares, 1)){:};
      is_due(i,j) = o.K(j) > 10 * numel (p.x1);
    endfor
    printf ("%-28s%4d%s%8.1f\n", p.name, numel (p.x1),
            sprintf ("%8.0f%4.0f", [given(i,:); missed(i,:)]),
            mean (missed(i,:)));
    fflush (stdout);
  endfor
  printf ("%-32s%s%8.1f\n", "all",
          sprintf ("%8.0f%4.0f", [mean(given, 1); mean(missed, 1)]),
          mean (missed(:)));
  printf ("%-32s%s\n", "given where K exceeds 10 n",
          sprintf ("%8.0f    ", sum (given .* is_due, 1) ./ sum (is_due, 1)));

endfunction

## The tolerances are twice what 500 calls allow.
function report_tolerances (problems, o)

  printf ("\nRuns that end with info 1, and those that truly meet the goal\n");
  printf ("%-28s%14s%14s\n", "", "TolX", "TolFun");
  total = 0;
  for p = problems(arrayfun (@(p) all (p.scale == 1), problems))
    T = p.T;
    noise = arrayfun (@(~) sumsq (T (p.solution, 1) - p.solution), 1:500);
    goals = 2 * [p.limit, sqrt(mean (noise))] / sqrt (500);
    counts = zeros (2, 2);
    for trial = 1:trials_for (p, o, 0)
      run = @(varargin) solve (@(x) T (x, 1),
                               merge (mod (trial, 2), p.x1, p.solution),
                               varargin{:}, "MaxFunEvals", 1e4);
      [x, ~, info] = run ("TolX", goals(1));
      counts(:,1) += (info == 1) * [error_of(p, x) <= goals(1); 1];
      [x, ~, info] = run ("TolFun", goals(2));
      counts(:,2) += (info == 1) * [norm(p.mean (x) - x) <= goals(2); 1];
    endfor
    printf ("%-28s%s\n", p.name, sprintf ("%7d of %3d", counts));
    fflush (stdout);
    total += counts;
  endfor
  printf ("%-28s%s\n", "all", sprintf ("%7d of %3d", total));

endfunction

function report_conditioning (~, o)

  printf ("\nLinear maps of 20 unknowns: the error over the limit\n");
  printf ("%10s%8s%8s%8s\n", "condition", "noise", "200", "1000");
  for condition = [1e2, 1e3, 1e4]
    for sigma = [1e-3, 1e-5]
      for trial = 1:2 * o.Trials
        [U, ~] = qr (randn (20));
        A = U * diag (logspace (0, -log10 (condition), 20)) * U';
        root = randn (20, 1);
        T = @(x) x - A * (x - root) + sigma * randn (20, 1);
        ratio = @(K) norm (solve (T, 0 * root, K) - root) * sqrt (K) ...
                     / norm (sigma * inv (A), "fro");
        ratios(trial,:) = [ratio(200), ratio(1000)];
      endfor
      printf ("%10.0e%8.0e%8.2f%8.2f\n", condition, sigma,
              exp (mean (log (ratios))));
    endfor
  endfor

endfunction

function report_disguises (problems, o)

  K = [15, 60, 500];
  printf ("\nFor K =%s: the error over that of the map as given, and per\n",
          sprintf (" %d", K));
  printf ("cent of runs that are over ten limits off, among all problems\n");
  printf ("and among those that K calls bring within five limits as given\n");
  names = strrep (disguised (), "times 1e-4", "times 1e-3");
  problems = problems(arrayfun (@(p) numel (p.x1) <= 30, problems));
  plain = disguised_errors (problems, "bounds never met", K, o);
  typical = median (reshape (plain, numel (problems), [], numel (K)), 2);
  is_near = repmat (squeeze (typical) < 5, rows (plain) / numel (problems), 1);
  for name = ["as given", names(! strcmp (names, "bounds never met"))]
    errors = plain;
    if (! strcmp (name{1}, "as given"))
      errors = disguised_errors (problems, name{1}, K, o);
    endif
    printf ("%-28s%s\n", name{1},
            sprintf ("%7.2f%5.1f%5.1f",
                     [exp(mean (log (errors ./ plain)));
                      100 * mean(errors > 10);
                      100 * sum(errors > 10 & is_near) ./ sum(is_near)]));
    fflush (stdout);
  endfor

endfunction

## One row for each run, in limits.  A run that raises an error stays at x1.
function errors = disguised_errors (problems, name, K, o)

  errors = [];
  for p = repmat (problems, 1, o.Trials)
    T = p.T;
    errors(end+1,numel (K)) = 0;
    for j = 1:numel (K)
      limit = p.limit / sqrt (K(j));
      problem = disguised (struct ("T", @(x) T (x, 1), "x1", p.x1), name,
                           p.solution, limit / norm (p.solution ./ p.scale));
      ## All disguises of a run meet the same noise.
      seed_all ([p.seed, rows(errors), j]);
      try
        x = problem.undo (solve (problem.T, problem.x1, K(j),
                                 problem.options{:}));
      catch
        x = p.x1;
      end_try_catch
      errors(end,j) = error_of (p, x) / limit;
    endfor
  endfor

endfunction
