## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The problems of the benchmark of noise, as a struct array with the fields
## name, T, x1, contracts, oracle and extreme.  The oracle is empty where noise
## is to be added to T.  DRAW seeds the data.  The extreme problems are the
## worst cases for K calls.

function problems = noise_problems (draw, K)

  rand ("state", draw);
  randn ("state", draw);
  exact = [linear_problems(); nonlinear_problems(); splitting_problems()];
  contractions = {"damped rotation", "cosine", "H-equation", ...
                  "value iteration, random", "geometric median"};
  others = {"plane rotation", "complex phases", "ill-conditioned gradient", ...
            "two subspaces", "Bratu 1-D, Jacobi", "Sinkhorn", ...
            "tanh network", "LP, Douglas-Rachford", ...
            "matrix game, primal-dual", "lasso, forward-backward", ...
            "basis pursuit", "NNLS, projected gradient", "TV 1-D, dual", ...
            "orthant and plane"};
  [~, chosen] = ismember ([contractions, others], exact(:,1));
  rotation = ikm_problem ("rotation", "Angle", 3 / K);
  shift = ikm_problem ("shift", "Size", min (K, 1000));
  rows = [exact(chosen,1:3);
          {"worst rotation", rotation.T, rotation.x1};
          {"shift", shift.T, shift.x1}];
  rows(:,4) = num2cell (ismember (rows(:,1), contractions));
  rows(:,5) = {[]};
  problems = cell2struct ([rows; sampled_problems(draw)],
                          {"name", "T", "x1", "contracts", "oracle"}, 2);
  extreme = num2cell (ismember ({problems.name}, {"worst rotation", "shift"}));
  [problems.extreme] = extreme{:};

endfunction

function rows = sampled_problems (draw)

  row = @(name, p) {name, p.T, p.x1, true, p.oracle};
  gallery = @(varargin) ikm_problem (varargin{:}, "Seed", draw);
  rows = [row("logistic, single rows", gallery ("logistic"));
          row("policy evaluation", gallery ("td"));
          row("Q-learning", gallery ("qlearning"));
          row("PageRank, sampled links", gallery ("pagerank"));
          row("least squares, minibatches", least_squares ());
          row("stochastic EM", stochastic_em ());
          row("Monte Carlo equilibrium", route_choice ());
          row("heavy tails", heavy_tails ())];

  file = @(part) fullfile (getenv ("IKM_DATA"),
                           ["madelon_train.", part, ".txt"]);
  if (isfile (file ("data")))
    persistent features = zscore (load (file ("data")));
    rows(end+1,:) = row ("logistic, Madelon",
                         ikm_problem ("logistic", "BatchSize", 16, "Features",
                                  features(:,randperm (500, 100)), "Labels",
                                  load (file ("labels"))));
  endif

endfunction

function p = least_squares ()
  [m, n] = deal (400, randi ([15, 40]));
  A = logspace (0, -0.5, n)' .* randn (n, m);
  b = A' * randn (n, 1) + randn (m, 1);
  step = 0.5 * m / norm (A) ^ 2;
  descend = @(x, i) x - step / numel (i) * (A(:,i) * (A(:,i)' * x - b(i)));
  p = struct ("T", @(x) descend (x, 1:m), "x1", zeros (n, 1),
              "oracle", @(x) descend (x, ceil (m * rand (1, 8))));
endfunction

## On the sufficient statistics of two normal distributions of variance 1.
function p = stochastic_em ()
  m = 1000;
  data = randn (m, 1) + merge (rand (m, 1) < 0.3 + 0.2 * rand (), -1, 1.5);
  p = struct ("T", @(s) expect (s, data), "x1", [0.5; -1; 0.2],
              "oracle", @(s) expect (s, data(ceil (m * rand (20, 1)))));
endfunction

function s = expect (s, y)
  odds = (1 / s(1) - 1) * exp (((y - s(2) / s(1)) .^ 2
                                - (y - s(3) / (1 - s(1))) .^ 2) / 2);
  first = 1 ./ (1 + odds);
  s = [sum(first); y' * first; y' * (1 - first)] / numel (y);
endfunction

## The shares of 50 simulated drivers on routes that congest.  Best responses
## overshoot, so T is not nonexpansive.
function p = route_choice ()
  n = randi ([10, 20]);
  appeal = randn (n, 1);
  utility = @(x) appeal - 1.5 * n * x;
  chosen = @(u) sum (u == max (u), 2) / columns (u);
  p = struct ("T", @(x) exp (utility (x)) / sum (exp (utility (x))),
              "x1", ones (n, 1) / n,
              "oracle", @(x) chosen (utility (x) - log (-log (rand (n, 50)))));
endfunction

## Each call's noise has a Pareto size, with a variance but no third moment.
function p = heavy_tails ()
  n = randi ([10, 30]);
  [A, b] = deal (0.9 * orth (randn (n)), randn (n, 1));
  p = struct ("T", @(x) A * x + b, "x1", zeros (n, 1),
              "oracle", @(x) A * x + b + 0.1 * randn (n, 1) / rand () ^ 0.35);
endfunction
