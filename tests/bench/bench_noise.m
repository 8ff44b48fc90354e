## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints how "auto" does on the problems of noise_problems: its residual after
## K calls, its estimates, its stopping rule and its cost.  PARTS picks some of
## those.  The rivals take most of the time, and run only up to K = RIVALS.

function bench_noise (draws, horizons = [1e3, 1e4, 1e5],
                      parts = {"accuracy", "stopping", "dying", "cost"},
                      rivals = 1e3)

  for part = parts
    feval (["report_", part{1}], draws, horizons, rivals);
  endfor

endfunction

## A problem that has no oracle gets noise of LEVEL times its first residual.
function p = with_noise (p, level)
  if (isempty (p.oracle))
    [T, n] = deal (p.T, numel (p.x1));
    p.sigma = level * norm (p.x1 - T (p.x1));
    deviation = p.sigma / sqrt (n);
    p.oracle = @(x) T (x) + deviation * randn (size (x));
    p.name = sprintf ("%s, %g", p.name, level);
  endif
  if (p.contracts)
    p.solution = ikm_solve (p.T, p.x1, "Display", "off");
  endif
  if (! isfield (p, "sigma"))
    image = p.T (p.solution);
    p.sigma = sqrt (mean (arrayfun (@(~) sumsq ((p.oracle (p.solution)
                                                 - image)(:)), 1:5000)));
  endif
endfunction

function seed (varargin)
  rand ("state", [varargin{:}]);
  randn ("state", [varargin{:}]);
endfunction

function r = true_residual (p, x)
  r = norm (x - p.T (x), "fro");
endfunction

function m = geometric_mean (values)
  m = exp (mean (log (values)));
endfunction

function report_accuracy (draws, horizons, rivals)

  levels = [1e-4, 3e-3, 0.03, 0.3];
  cases = [];
  for K = horizons
    printf ("\nK = %d: residuals over sigma / sqrt (K)\n", K);
    printf ("%-36s%9s%9s%9s%9s%9s\n", "", "auto", "iKM", "avg. KM",
            "estimate", "covered");
    for draw = draws
      problems = noise_problems (draw, K);
      for i = 1:numel (problems)
        for level = levels(1:merge (isempty (problems(i).oracle), end, 1))
          cases = [cases, measure(problems(i), level, K, [draw, i],
                                  K <= rivals)];
        endfor
      endfor
    endfor
  endfor

  printf ("\n%8s%7s%9s%9s%9s%10s%9s%9s\n", "K", "cases", "/limit", "/rival",
          "worst", "estimate", "covered", "given");
  for K = horizons
    printf ("%8d%7d%9.2f%9.2f%9.2f%9.0f%%%8.0f%%%8.0f%%\n", K,
            summarise (cases([cases.K] == K)));
  endfor

endfunction

## On the extreme cases no method need come near sigma / sqrt (K), so they count
## only towards the worst ratio.
function row = summarise (cases)
  ratios = [cases.auto] ./ [cases.rival];
  usual = ! [cases.extreme];
  row = [numel(cases), geometric_mean([cases(usual).auto]), ...
         geometric_mean(ratios(usual)), max(ratios), ...
         100 * mean([cases.estimated]), ...
         100 * sum([cases.covered]) / sum([cases.given]), ...
         100 * mean([cases.given])];
endfunction

## With few unknowns the residual of one run says little.  In each trial, all
## methods meet the same noise.
function result = measure (p, level, K, key, with_rivals)

  seed (key, K, 1 / level);
  p = with_noise (p, level);
  p.seed = @(trial) seed (key, K, 1 / level, trial);
  trials = ceil (max (3e3 / K, 16 * sqrt (sqrt (1e5 / K)) / numel (p.x1)));
  quiet = {"Display", "off"};
  [covered, given] = deal ([]);
  for trial = 1:trials
    p.seed (trial);
    [x, estimate(trial), ~, output] = ikm_solve (p.oracle, p.x1, K, "Method",
                                                 "auto", quiet{:});
    whole(trial) = true_residual (p, x);
    if (p.contracts)
      bars = 2 * output.standardError(:);
      given(trial) = mean (! isnan (bars));
      covered(trial) = mean (abs (x - p.solution)(:) <= bars);
    endif
  endfor
  [ikm, km] = deal (NaN);
  if (with_rivals)
    [ikm, km] = best_rival (p, K, trials);
  endif
  multiples = [sqrt(meansq (whole)), ikm, km] / (p.sigma / sqrt (K));
  printf ("%-36s%9.2f%9.3g%9.3g%9.2f%s\n", p.name, multiples,
          geometric_mean (estimate ./ whole),
          merge (any (given), sprintf ("%9.2f", sum (covered) / sum (given)),
                 ""));
  fflush (stdout);
  close = abs (log2 (estimate ./ whole)) <= 1;
  result = struct ("K", K, "auto", multiples(1),
                   "rival", min (multiples(2:3)), "extreme", p.extreme,
                   "estimated", mean (close)(numel (p.x1) >= 10),
                   "covered", (sum (covered) / trials)(p.contracts),
                   "given", (sum (given) / trials)(p.contracts));

endfunction

## Added noise is at its highest level, so that it dominates the calls.
function report_stopping (draws, ~, ~)

  [ratio, trials] = deal (50, 20);
  printf ("\nTolFun = sigma / %d: calls over (sigma / TolFun)^2\n", ratio);
  printf ("%-36s%9s%12s\n", "", "median", "right");
  runs = [];
  for draw = draws
    problems = noise_problems (draw, ratio ^ 2);
    for p = problems(! [problems.extreme])'
      seed (draw, double (p.name));
      p = with_noise (p, 0.3);
      tolerance = p.sigma / ratio;
      for trial = 1:trials
        [x, ~, info, output] = ikm_solve (p.oracle, p.x1, "TolFun", tolerance,
                                          "MaxFunEvals", 40 * ratio ^ 2,
                                          "Display", "off");
        own(trial,:) = [output.funcCount / ratio ^ 2, info == 1, ...
                        info == 1 && true_residual(p, x) <= tolerance];
      endfor
      printf ("%-36s%9.1f%7d of %d\n", p.name, median (own(:,1)),
              sum (own(:,[3, 2])));
      fflush (stdout);
      runs = [runs; own];
    endfor
  endfor
  converged = sum (runs(:,2));
  printf (["median %.2f; converged in %d of %d runs, and rightly in ", ...
           "%.1f%% of those\n"], median (runs(:,1)),
          converged, rows (runs), 100 * sum (runs(:,3)) / converged);

endfunction

function report_dying (draws, ~, ~)

  printf ("\nRandomised Kaczmarz, 200 by 50: digits gained in K calls\n");
  printf ("%8s%9s%9s\n", "K", "auto", "plain");
  seed (draws);
  A = randn (50, 200);
  A ./= vecnorm (A);
  solution = randn (50, 1);
  project = @(x, a) x - a * (a' * (x - solution));
  oracle = @(x) project (x, A(:,ceil (200 * rand ())));
  for K = [1000, 2000, 4000]
    digits = @(method) log10 (norm (solution)
                              / norm (solution - ikm_solve (oracle,
                                                            zeros (50, 1), K,
                                                            "Method", method)));
    printf ("%8d%9.1f%9.1f\n", K, digits ("auto"), digits ("picard"));
  endfor

endfunction

function report_cost (~, ~, ~)

  printf ("\nTime of a step over that of the bare call\n");
  for n = [1, 10, 100, 1000]
    T = @(x) 0.5 * x + randn (n, 1);
    x = ones (n, 1);
    times = median_times ({@(K) bare_calls(T, x, K), ...
                           @(K) ikm_solve(T, x, K, "Method", "auto")}, 1e5);
    printf ("%8d%9.2f\n", n, times(2) / times(1));
  endfor
  printf ("\nSeconds for 200 calls, with all outputs\n");
  for n = [1, 20, 200]
    q = linspace (0, 0.9, n)';
    T = @(x) q .* x + 1 + 0.05 * randn (n, 1);
    solve = @() nthargout (4, @ikm_solve, T, 0 * q, 200, "Method", "auto");
    printf ("%8d%9.3f\n", n, median (arrayfun (@(~) seconds (solve), 1:9)));
  endfor

endfunction

function time = seconds (task)
  start = tic ();
  [~] = task ();
  time = toc (start);
endfunction
