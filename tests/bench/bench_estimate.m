## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints how near sigma and residualEstimate come to the truth in runs with K,
## and how many of these sound runs are said to diverge.
##
## The problems are those of call_problems (VARIANT), with added noise of 1e-4
## to 1 times the first residual, and the gallery's that sample.  Those of
## VARIANT 0, the gallery with added noise, guided the design.

function runs = bench_estimate (variant = 1, horizons = [100, 1000, 10000])

  methods = {"iKM", {}; "iKM, batches of 4", {"BatchSize", 4};
             "KM", {"Method", "km"};
             "averaged KM", {"Method", "km", "Average", true};
             "Halpern", {"Method", "halpern"}; "Fast KM", {"Method", "fastkm"}};
  problems = noisy_problems (variant);
  printf ("%d problems; shares in percent, of the runs that gave a number\n",
          numel (problems));
  printf ("%-18s %6s | %9s %10s | %12s %9s %7s %8s | %7s\n", "method", "K",
          "sigma NaN", "within 1.5", "estimate NaN", "within 2", "too low",
          "too high", "diverge");
  runs = {};
  for method = methods'
    for K = horizons
      results = arrayfun (@(p) one_run (p, K, method{2}), problems);
      [sigmas, estimates] = deal ([results.sigma], [results.estimate]);
      share = @(ratios, hits) 100 * nnz (hits) / nnz (! isnan (ratios));
      printf ("%-18s %6d | %9.0f %10.0f | %12.0f %9.0f %7.0f %8.0f | %7d\n",
              method{1}, K, 100 * mean (isnan (sigmas)),
              share (sigmas, abs (log (sigmas)) <= log (1.5)),
              100 * mean (isnan (estimates)),
              share (estimates, abs (log (estimates)) <= log (2)),
              share (estimates, estimates < 1/2),
              share (estimates, estimates > 2), nnz ([results.diverges]));
      runs(end+1,:) = {method{1}, K, results};
    endfor
  endfor

endfunction

function problems = noisy_problems (variant)
  problems = struct ("name", {}, "T", {}, "oracle", {}, "x1", {});
  for name = {"logistic", "td", "qlearning", "pagerank"}
    p = ikm_problem (name{1}, "Seed", variant + 1);
    problems(end+1) = struct ("name", p.name, "T", p.T, "oracle", p.oracle,
                              "x1", p.x1);
  endfor
  if (variant == 0)
    names = setdiff (ikm_problem (), {"tv", "cone", "network"});
    exact = repmat (cellfun (@ikm_problem, names(:)), 3, 1);
  else
    exact = call_problems (variant);
  endif
  rand ("state", variant);
  randn ("state", variant);
  for p = exact'
    level = 10 ^ (-4 * rand ());
    scale = level * norm ((p.T (p.x1) - p.x1)(:)) / sqrt (numel (p.x1));
    T = p.T;
    oracle = @(x) T (x) + scale * randn (size (x));
    problems(end+1) = struct ("name", sprintf ("%s, %.0e", p.name, level),
                              "T", T, "oracle", oracle, "x1", p.x1);
  endfor
endfunction

## Each figure is over the truth; that of sigma comes from 100 calls at x.
function result = one_run (p, K, options)
  [x, ~, ~, output] = ikm_solve (p.oracle, p.x1, K, options{:}, "Display",
                                 "off");
  image = p.T (x);
  squares = arrayfun (@(i) sumsq ((p.oracle (x) - image)(:)), 1:100);
  sigma = sqrt (mean (squares));
  result = struct ("name", p.name, "sigma", output.sigma / sigma, "estimate",
                   output.residualEstimate / norm ((x - image)(:)),
                   "diverges", ! isempty (strfind (output.message, "diverge")));
endfunction
