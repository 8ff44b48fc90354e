## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1} of smooth maps, and of contractions in other norms.

function rows = nonlinear_problems ()

  rows = {"cosine", @cos, 2 * rand()};

  n = randi ([40, 100]);
  rows(end+1,:) = {"Bratu 1-D, Jacobi", ...
                   @(u) (conv (u, [1; 0; 1], "same")
                         + 3 * exp (u) / (n + 1) ^ 2) / 2, zeros(n, 1)};
  n = randi ([20, 40]);
  cross = [0, 1, 0; 1, 0, 1; 0, 1, 0];
  rows(end+1,:) = {"Bratu 2-D, Jacobi", ...
                   @(u) (conv2 (u, cross, "same")
                         + 6 * exp (u) / (n + 1) ^ 2) / 4, zeros(n)};
  obstacle = 0.5 - 3 * sumsq (cat (3, repmat ((1:n) / n - 0.5, n, 1),
                                   repmat ((1:n)' / n - 0.4, 1, n)), 3);
  rows(end+1,:) = {"obstacle, Jacobi", ...
                   @(u) max (conv2 (u, cross / 4, "same"), obstacle), zeros(n)};

  n = randi ([50, 200]);
  nodes = ((1:n)' - 0.5) / n;
  kernel = (1 - 10 ^ (-1 - 3 * rand ())) / (2 * n) * nodes ./ (nodes + nodes');
  rows(end+1,:) = {"H-equation", @(h) 1 ./ (1 - kernel * h), ones(n, 1)};

  states = randi ([100, 300]);
  rows(end+1,:) = {"value iteration, random", ...
                   bellman(randi (states, 4 * states, 3), rand (states, 4)), ...
                   zeros(states, 1)};
  side = randi ([10, 25]);
  rows(end+1,:) = {"value iteration, grid", grid_world(side), ...
                   zeros(side ^ 2, 1)};

  counts = (0:12)';
  truth = [0.3 + 0.2 * rand(); 1 + 0.5 * rand(); 2.5 + rand()];
  seen = round (1000 * sum (poisson_mixture (truth, counts), 2));
  rows(end+1,:) = {"EM, Poisson mixture", @(p) em_step (p, counts, seen), ...
                   [0.2 + 0.6 * rand(); 0.5 + rand(); 2 + 2 * rand()]};

  n = randi ([40, 100]);
  kernel = exp (-(sort (rand (n, 1)) - sort (rand (1, n)) .^ 2) .^ 2 / 0.004);
  rows(end+1,:) = {"Sinkhorn", ...
                   @(f) -log (kernel * (1 ./ (kernel' * exp (f)))), ...
                   zeros(n, 1)};

  sites = randn (5, 30) .* [5; 1; 1; 0.1; 0.1];
  rows(end+1,:) = {"geometric median", @(x) weiszfeld (x, sites), ones(5, 1)};

  n = randi ([20, 60]);
  [Q, ~] = qr (randn (n));
  bias = 0.02 * randn (n, 1);
  rows(end+1,:) = {"tanh network", @(x) tanh (Q * x + bias), randn(n, 1)};

endfunction

## Each row of SUCCESSORS lists the equally likely results of a state and
## action.
function T = bellman (successors, rewards)
  [pairs, count] = size (successors);
  P = sparse (repmat ((1:pairs)', 1, count), successors, 1 / count, pairs,
              rows (rewards));
  T = @(v) max (rewards + 0.99 * reshape (P * v, size (rewards)), [], 2);
endfunction

function T = grid_world (side)
  [i, j] = ndgrid (1:side);
  cell_at = @(i, j) sub2ind ([side, side], min (max (i(:), 1), side),
                             min (max (j(:), 1), side));
  moves = [cell_at(i - 1, j), cell_at(i, j + 1), cell_at(i + 1, j), ...
           cell_at(i, j - 1)];
  slips = moves(:,[2:4, 1]);
  rewards = -0.1 * rand (side ^ 2, 1);
  rewards(randi (side ^ 2)) = 1;
  T = bellman ([repmat(moves(:), 1, 4), slips(:)], repmat (rewards, 1, 4));
endfunction

function parts = poisson_mixture (p, counts)
  parts = exp (log ([p(1), 1 - p(1)]) + counts * log (p(2:3)).' - p(2:3).'
               - gammaln (counts + 1));
endfunction

function p = em_step (p, counts, seen)
  parts = poisson_mixture (p, counts);
  shares = seen .* parts ./ sum (parts, 2);
  p = [sum(shares(:,1)) / sum(seen); ((counts' * shares) ./ sum (shares)).'];
endfunction

function x = weiszfeld (x, sites)
  weights = 1 ./ vecnorm (sites - x);
  x = sites * weights' / sum (weights);
endfunction
