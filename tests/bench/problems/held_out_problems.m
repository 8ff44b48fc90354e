## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1, key} of maps that have had no part in choosing the rules
## or constants of "auto".  A kind that is used for that must move elsewhere.

function rows = held_out_problems ()
  rows = [statistical_rows(); equilibrium_rows()];
endfunction

function rows = statistical_rows ()

  states = mod (cumsum (rand (40, 1) < 0.15), 2);
  signal = 2 * states + randn (40, 1);
  rows = {"EM, hidden Markov", @(p) markov_step (p, signal), ...
          [0.3 + 0.6 * rand(1, 2); randn(1, 2) + 1], []};

  n = randi ([6, 12]);
  data = randn (80, 2) * randn (2, n) + randn (80, n);
  covariance = data' * data / 80;
  rows(end+1,:) = {"EM, probabilistic PCA", @(p) pca_step (p, covariance), ...
                   [randn(2 * n, 1); 1], ...
                   @(p) gram (reshape (p(1:end-1), n, 2))};

  sizes = randi (6, 25, 1);
  means = 1 + 0.6 * randn (25, 1) + randn (25, 1) ./ sqrt (sizes);
  within = sumsq (randn (sum (sizes - 1), 1));
  rows(end+1,:) = {"EM, random effects", ...
                   @(p) effects_step (p, sizes, means, within), ...
                   [randn(); 0.2 + 2 * rand(2, 1)], []};

  n = randi ([6, 12]);
  times = randi (n, 60, 1);
  covers = (1:n >= times - randi ([0, 3], 60, 1)
            & 1:n <= times + randi ([0, 3], 60, 1));
  rows(end+1,:) = {"interval censoring", ...
                   @(p) p .* mean (covers ./ (covers * p))', ...
                   by_columns(0.1 + rand (n, 1)), []};

  counts = floor (200 * by_columns (rand (10, 2) .^ 3)
                  * by_columns (rand (2, 8)) + 3 * rand (10, 8));
  rows(end+1,:) = {"EM, topics", @(p) topic_step (p, counts), ...
                   [by_columns(rand (10, 2)); by_columns(rand (2, 8))'], ...
                   @(p) p(1:10,:) * p(11:end,:)'};

  n = randi ([3, 6]);
  covariances = arrayfun (@(~) gram (randn (n, n + 1)), 1:4,
                          "UniformOutput", false);
  rows(end+1,:) = {"Wasserstein barycentre", ...
                   @(S) barycentre_step (S, covariances), ...
                   gram(randn (n, 2 * n)), []};

endfunction

function rows = equilibrium_rows ()

  n = randi ([5, 15]);
  paths = tril (ones (n));
  impedance = paths * diag ((1 + 2i) * (0.5 + rand (n, 1))) * paths';
  demand = (1 + 0.3i) * rand (n, 1);
  demand *= (0.15 + 0.1 * rand ()) / norm (impedance * conj (demand), Inf);
  rows = {"power flow", @(v) 1 - impedance * conj (demand ./ v), ...
          1 + 0.1 * complex(randn (n, 1), randn (n, 1)), []};

  n = randi ([5, 12]);
  routes = double (rand (n, 2 * n) < 0.25);
  offered = 1 + 3 * rand (2 * n, 1);
  rows(end+1,:) = {"loss network", @(b) blocking_step (b, routes, offered), ...
                   0.5 * rand(n, 1), []};

  n = randi ([10, 30]);
  variances = gram (rand (n)) * 4 / n;
  energy = complex (3 * rand () - 1.5, 0.02 + 0.1 * rand ());
  rows(end+1,:) = {"Dyson equation", @(m) -1 ./ (energy + variances * m), ...
                   complex(randn (n, 1), 0.1 + rand (n, 1)), []};

  n = randi ([8, 20]);
  owed = 0.97 * by_columns (rand (n) .^ 4 .* ! eye (n));
  assets = 0.1 * rand (n, 1);
  rows(end+1,:) = {"clearing with fire sales", ...
                   @(p) min (owed * p + assets * exp (mean (p) - 1), 1), ...
                   1 - 0.5 * rand(n, 1), []};

  n = randi ([5, 15]);
  affinity = gram (exp (randn (n, 2)));
  totals = exp (2 * randn (n, 1));
  rows(end+1,:) = {"binding equilibrium", ...
                   @(c) totals ./ (1 + affinity * c), totals .* rand(n, 1), []};

  n = randi ([10, 30]);
  distances = abs ((1:n) - (1:n)') / n;
  spillover = exp (-8 * distances);
  amenity = exp (0.2 * randn (n, 1));
  strength = 1 + rand ();
  rows(end+1,:) = {"growth of cities", ...
                   @(x) by_columns (amenity .* (spillover * x) .^ strength), ...
                   by_columns(rand (n, 1)), []};

endfunction

function S = gram (A)
  S = A * A';
endfunction

## P holds the chances to stay in each of two states, over their means.
function p = markov_step (p, signal)
  moves = [p(1,1), 1 - p(1,1); 1 - p(1,2), p(1,2)];
  fits = exp (-(signal - p(2,:)) .^ 2 / 2);
  m = numel (signal);
  forward = fits;
  backward = ones (m, 2);
  for t = 2:m
    forward(t,:) .*= forward(t-1,:) * moves;
    backward(m-t+1,:) = (fits(m-t+2,:) .* backward(m-t+2,:)) * moves';
  endfor
  pairs = moves .* (forward(1:end-1,:)' * (fits .* backward)(2:end,:));
  weights = forward .* backward;
  p = [(diag (pairs) ./ sum (pairs, 2))'; (signal' * weights) ./ sum(weights)];
endfunction

function p = pca_step (p, S)
  W = reshape (p(1:end-1), [], 2);
  M = W' * W + p(end) * eye (2);
  renewed = S * W / (p(end) * eye (2) + M \ (W' * S * W));
  p = [renewed(:); trace(S - S * W / M * renewed') / rows(S)];
endfunction

## P holds the mean, and the variances between and within the groups.
function p = effects_step (p, sizes, means, within)
  doubt = 1 ./ (1 / p(2) + sizes / p(3));
  effects = doubt .* (p(1) / p(2) + sizes .* means / p(3));
  centre = mean (effects);
  p = [centre; mean((effects - centre) .^ 2 + doubt);
       (within + sizes' * ((means - effects) .^ 2 + doubt)) / sum(sizes)];
endfunction

function p = topic_step (p, counts)
  words = p(1:rows (counts),:);
  mixes = p(rows (counts)+1:end,:)';
  excess = counts ./ (words * mixes);
  p = [by_columns(words .* (excess * mixes'));
       by_columns(mixes .* (words' * excess))'];
endfunction

function next = barycentre_step (S, covariances)
  root = sqrtm (S);
  next = 0;
  for C = covariances
    next += sqrtm (root * C{1} * root) / numel (covariances);
  endfor
endfunction

## Erlang's formula for links of 10 lines, with the load that other links pass.
function b = blocking_step (b, routes, offered)
  passed = routes * (offered .* prod (1 - routes .* b, 1)') ./ (1 - b);
  terms = passed .^ (0:10) ./ factorial (0:10);
  b = terms(:,end) ./ sum (terms, 2);
endfunction
