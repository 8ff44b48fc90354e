## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Maps such as people with a simulator bring, for bench_few_calls.  DRAW seeds
## their data.  See draw_simulators for CHOSEN and for the fields.

function problems = simulator_problems (draw, chosen = [])

  kinds = {"cosine", @cosine;
           "slow scalar", @slow_scalar;
           "steep sigmoid", @steep_sigmoid;
           "steep linear", @() linear (linspace (-4, 0.5, 5), 0.03);
           "fast linear", @() linear (linspace (0, 0.5, 20), 0.03);
           "slow linear", @() linear (1 - logspace (-1.5, 0, 8), 0.01);
           "large linear", @() linear (linspace (-0.5, 0.9, 200), 0.05);
           "faint noise", @() linear (linspace (-0.8, 0.8, 4), 1e-4);
           "loud noise", @() linear (linspace (0, 0.7, 3), 0.5);
           "spiral", @spiral;
           "transport chain", @transport_chain;
           "tanh network", @tanh_network;
           "Ricker population", @ricker;
           "magnetisation", @magnetisation;
           "quantile", @quantile_search;
           "MCEM, linkage", @linkage_em;
           "MCEM, random effects", @random_effects_em;
           "reactor, feedback", @reactor;
           "reactor, source iteration", @source_iteration;
           "traffic assignment", @traffic;
           "Boltzmann inversion", @boltzmann_inversion;
           "shadow prices", @shadow_prices;
           "mean-field game", @mean_field_game;
           "epidemic", @epidemic;
           "market shares", @market_shares;
           "capital market", @capital_market;
           "policy evaluation", @policy_evaluation;
           "self-consistent field", @self_consistent_field;
           "mixed units", @mixed_units;
           "unequal noise", @unequal_noise;
           "noise that grows with x", @growing_noise;
           "heavy tails", @heavy_tails;
           "ratio, renewal reward", @renewal_reward;
           "ratio, normalised weights", @normalised_weights};
  problems = draw_simulators (kinds, draw, chosen);

endfunction

function value = between (low, high, count = 1)
  value = low + (high - low) * rand (count, 1);
endfunction

function p = softmax (utility)
  p = exp (utility - max (utility));
  p /= sum (p);
endfunction

function A = symmetric (eigenvalues)
  [Q, ~] = qr (randn (numel (eigenvalues)));
  A = Q * diag (eigenvalues) * Q';
endfunction

## From 0, towards a fixed point whose entries are about 1.
function p = affine (A, deviation)
  d = rows (A);
  b = (eye (d) - A) * (1 + 0.3 * randn (d, 1));
  p = simulator (@(x) A * x + b, zeros (d, 1),
                 @(x, n) A * x + b + deviation .* randn (d, 1) / sqrt (n));
endfunction

function p = linear (eigenvalues, deviation)
  p = affine (symmetric (eigenvalues), deviation * between (0.7, 1.4));
endfunction

function p = cosine ()
  a = between (0.8, 1.2);
  p = simulator (@(x) a * cos (x), between (-1, 0), 0.05);
endfunction

function p = slow_scalar ()
  [rate, root] = deal (between (0.03, 0.08), between (1, 2));
  p = simulator (@(x) x - rate * asinh (x - root), 0, 0.005);
endfunction

function p = steep_sigmoid ()
  [gain, centre] = deal (between (12, 30), between (0.25, 0.45));
  p = simulator (@(x) 1 / (1 + exp (gain * (x - centre))), 1, 0.01);
endfunction

function p = spiral ()
  t = between (0.4, 1.5);
  p = affine (between (0.93, 1.03) * [cos(t), -sin(t); sin(t), cos(t)], 0.05);
endfunction

## Far from normal: an error must travel down the chain to leave it.
function p = transport_chain ()
  p = affine (diag (between (0.1, 0.3, 10)) + diag (between (0.6, 0.8, 9), -1),
              0.03);
endfunction

function p = tanh_network ()
  [W, b] = deal (randn (50) / sqrt (50), 0.5 * randn (50, 1));
  p = simulator (@(x) tanh (W * x + b), zeros (50, 1), 0.05);
endfunction

## Plain iteration cycles or is chaotic, and 0 is a fixed point that repels.
function p = ricker ()
  [r, capacity] = deal (between (2.1, 2.9), between (300, 800));
  births = @(x) max (x, 0) * exp (r * (1 - x / capacity));
  p = simulator (births, 0.3 * capacity, @(x, n) randp (n * births (x)) / n);
endfunction

## Curie and Weiss's magnet has three fixed points.  The start is nearest to
## the one that repels.
function p = magnetisation ()
  [coupling, field] = deal (between (1.3, 1.7), between (0, 0.03));
  up = @(m) 1 / (1 + exp (-2 * (coupling * m + field)));
  p = simulator (@(m) 2 * up (m) - 1, 0.25,
                 @(m, n) 2 * sampled_rates (up (m), 1000 * n) - 1);
endfunction

## The stock that meets demand nine times in ten.  The residual levels off.
function p = quantile_search ()
  [centre, spread] = deal (between (3, 5), between (0.7, 1.3));
  met = @(x) erfc ((centre - x) / (spread * sqrt (2))) / 2;
  p = simulator (@(x) x + 2 * (0.9 - met (x)), 1,
                 @(x, n) x + 2 * (0.9 - sampled_rates (met (x), 100 * n)));
endfunction

## Genetic linkage, with the split of the first count imputed.  The unknown is
## the split-off count, so that the sampled step has no bias.
function p = linkage_em ()
  y = round ([125; 38; 34] .* between (0.8, 1.2, 3));
  split = @(z) 1 / (1 + 2 * (max (z, 0) + y(2) + y(3)) / (max (z, 0) + y(3)));
  p = simulator (@(z) y(1) * split (z), y(1),
                 @(z, n) y(1) * sampled_rates (split (z), y(1) * n));
endfunction

## The mean and mean square of 60 effects, each seen once through noise of
## variance 1.  A call imputes every effect 20 times.
function p = random_effects_em ()
  y = 1 + between (1.3, 1.6) * zscore (randn (60, 1), 1);
  moments = [mean(y); meansq(y)];
  p = simulator (@(s) imputed_moments (s, moments, Inf), [0; 3],
                 @(s, n) imputed_moments (s, moments, 1200 * n));
endfunction

## The moments of M draws from the posterior, with normal sampling error.
function s = imputed_moments (s, y, m)
  variance = max (s(2) - s(1) ^ 2, 1e-3);
  w = variance / (1 + variance);
  centre = s(1) + w * (y(1) - s(1));
  spread = w ^ 2 * (y(2) - y(1) ^ 2);
  e = sqrt (w / m) * randn (2, 1);
  s = [centre + e(1);
       centre^2 + spread + w + 2*centre*e(1) + sqrt(4*spread + 2*w) * e(2)];
endfunction

## The power in 12 slices of a rod: the fundamental mode, as tallied, at the
## temperatures that the last power gave.  Hot fuel absorbs more, and so does
## the coolant downstream.  Plain iteration swings from end to end.
function p = reactor ()
  d = 12;
  leakage = toeplitz ([2, -1, zeros(1, d - 2)]) + diag (0.05 * rand (d, 1));
  heating = between (2, 3) * eye (d) + between (0.3, 0.6) * tril (ones (d));
  power = @(x) fundamental_mode (leakage + diag (heating * x));
  p = simulator (power, ones (d, 1) / d,
                 @(x, n) sampled_shares (power (x), 1e4 * n));
endfunction

function mode = fundamental_mode (A)
  [modes, ~] = eig (A);
  mode = modes(:,1) .^ 2;
endfunction

## One generation of neutrons in 25 cells, with a dominance ratio near 0.9.
function p = source_iteration ()
  d = 25;
  fission = between (0.9, 1.1, d) .* exp (-abs ((1:d)' - (1:d))
                                          / between (1.5, 2.5));
  born = @(s) fission * abs (s) / sum (fission * abs (s));
  p = simulator (born, (1:d)' / sum (1:d),
                 @(s, n) sampled_shares (born (s), 2e4 * n));
endfunction

## The flows on 15 links, as 2000 drivers choose among 10 routes by logit.
## Travel times grow with the fourth power of the flow.
function p = traffic ()
  [~, order] = sort (rand (15, 10));
  uses = double (order <= 4);
  free = between (2, 4, 15);
  capacity = between (0.8, 1.2, 15) .* (200 + 140 * sum (uses, 2));
  choice = @(f) softmax (-uses' * (free .* (1 + 0.15 * (f ./ capacity) .^ 4)));
  p = simulator (@(f) 2000 * uses * choice (f), zeros (15, 1),
                 @(f, n) 2000 * uses * sampled_shares (choice (f), 2000 * n));
endfunction

## A pair potential in 40 bins, corrected by the logarithm of the simulated
## pair distribution over its target.  Inner bins hold few pairs.
function p = boltzmann_inversion ()
  r = linspace (0.95, 2.5, 40)';
  wanted = between (3, 5) * (r .^ -12 - r .^ -6);
  packing = between (0.08, 0.12) * exp (-((r - r') / 0.15) .^ 2);
  log_pairs = @(u) -u + packing * tanh (u);
  target = log_pairs (wanted);
  p = simulator (@(u) u + log_pairs (u) - target, -target,
                 1 ./ sqrt (500 * r .^ 2 .* exp (target)));
endfunction

## The prices of 6 resources that 15 products use, under Poisson demand.  Two
## resources are ample, and a negative price counts as 0.
function p = shadow_prices ()
  uses = 0.3 * rand (6, 15) .* (rand (6, 15) < 0.5) + eye (6, 15);
  appeal = between (100, 300, 15);
  demand = @(x) appeal .* exp (-uses' * max (x, 0));
  capacity = uses * demand ([between(0.5, 1.5, 4); 0; 0]) ...
             .* [1; 1; 1; 1; 1.3; 1.3];
  p = simulator (@(x) max (x, 0) + uses * demand (x) ./ capacity - 1,
                 zeros (6, 1),
                 @(x, n) max (x, 0) - 1 ...
                         + uses * randp (n * demand (x)) ./ (n * capacity));
endfunction

## Where 5000 bathers settle among 30 places, if they shun the last crowd.
function p = mean_field_game ()
  place = linspace (0, 1, 30)';
  appeal = -5 * abs (place - between (0.3, 0.7));
  crowding = between (8, 14) * exp (-((place - place') / 0.08) .^ 2);
  response = @(m) softmax (appeal - crowding * m);
  p = simulator (response, ones (30, 1) / 30,
                 @(m, n) sampled_shares (response (m), 5000 * n));
endfunction

## The share of 5 age groups that is ever infected.  0 is a fixed point too.
function p = epidemic ()
  contacts = rand (5) + 2 * diag (rand (5, 1));
  contacts *= between (1.4, 2) / max (abs (eig (contacts)));
  risk = @(z) 1 - exp (-contacts * max (z, 0));
  p = simulator (risk, 0.15 * ones (5, 1),
                 @(z, n) sampled_rates (risk (z), 2000 * n));
endfunction

## The mean utilities of 12 goods that reproduce their shares, among 20 types
## of buyer.  Few buy nothing, which makes one direction slow.
function p = market_shares ()
  taste = exp (0.7 * randn (12, 2) * randn (2, 20));
  buys = @(v) [v .* (taste * (1 ./ (1 + taste' * v)));
               sum(1 ./ (1 + taste' * v))] / 20;
  seen = buys (exp (-0.7 + 0.5 * randn (12, 1)));
  gap = [-diag(1 ./ seen(1:12)), zeros(12, 1)];
  p = simulator (@(x) x + 1 + gap * buys (exp (x)), log (seen(1:12)),
                 @(x, n) x + 1 + gap * sampled_shares (buys (exp (x)),
                                                       2e4 * n));
endfunction

## Households' savings at the interest that the capital earns.  They fall
## steeply as capital grows, and T is complex for negative capital.
function p = capital_market ()
  [response, base] = deal (between (25, 45), between (4, 7));
  saved = @(k) base * exp (response * (0.36 * k ^ -0.64 - 0.12));
  p = simulator (saved, 8, @(k, n) saved (k) * randg (400 * n) / (400 * n));
endfunction

## The values of 30 states, from 20 simulated moves out of each.
function p = policy_evaluation ()
  [reward, odds] = deal (rand (30, 1), between (0.2, 0.8, 30));
  [one, other] = deal (randperm (30)', randi (30, 30, 1));
  backup = @(v, q) reward + 0.9 * (q .* v(one) + (1 - q) .* v(other));
  p = simulator (@(v) backup (v, odds), zeros (30, 1),
                 @(v, n) backup (v, sampled_rates (odds, 20 * n)));
endfunction

## The charge on 100 sites in its own field.  Long waves overshoot.
function p = self_consistent_field ()
  site = (1:100)';
  potential = cos (site / between (4, 8)) + 0.5 * randn (100, 1) + site / 50;
  repulsion = between (0.5, 0.9) * exp (-abs (site - site') / 15);
  filled = @(x) 1 ./ (1 + exp (potential + repulsion * (x - 0.5)));
  p = simulator (filled, 0.5 * ones (100, 1),
                 @(x, n) sampled_rates (filled (x), 500 * n));
endfunction

## A mass fraction, a temperature and a pressure, which act on each other.
function p = mixed_units ()
  unit = [1e-3; 600; 1e7] .* between (0.5, 2, 3);
  A = diag ([-between(1.5, 3), 0.3, 0.6]) + 0.15 * randn (3) .* ! eye (3);
  p = simulator (@(x) unit .* (1 + A * asinh (x ./ unit - 1)), unit / 2,
                 0.01 * unit, "scale", unit);
endfunction

function p = unequal_noise ()
  p = affine (diag (linspace (0.9, -0.5, 10)) + 0.02 * randn (10) .* ! eye (10),
              logspace (-3, -0.7, 10)');
endfunction

## The noise at the start is some 20 times that at the fixed point.
function p = growing_noise ()
  [A, b] = deal (0.3 * eye (4) + 0.15 * rand (4), between (0.2, 0.6, 4));
  p = simulator (@(x) A * x + b, 30 * ones (4, 1),
                 @(x, n) (A * x + b) .* randg (100 * n, 4, 1) / (100 * n));
endfunction

## Normal noise whose variance is gamma distributed: its kurtosis is 18.
function p = heavy_tails ()
  p = linear (linspace (-0.5, 0.8, 6), 0);
  exact = p.mean;
  p.T = @(x, n) exact (x) + 0.05 * sqrt (5 * randg (n / 5)) / n * randn (6, 1);
endfunction

## A price that follows the reward per unit of time: a ratio of two sums.  It
## is too high by 1 / (4 n - 1) of itself.
function p = renewal_reward ()
  level = between (2, 4);
  rate = @(x) level / sqrt (1 + x ^ 2);
  p = simulator (rate, 0.3, @(x, n) rate (x) * randg (40 * n) / 10 ...
                                    / randg (4 * n), "biased", true);
endfunction

## The weights of 4 classes, each estimated and then divided by their sum.
function p = normalised_weights ()
  prior = [2; 1; 0; -1] + 0.3 * randn (4, 1);
  coupling = 0.5 * randn (4);
  weight = @(x) exp (prior + (coupling - 2 * eye (4)) * x);
  normalised = @(w) w / sum (w);
  p = simulator (@(x) normalised (weight (x)), ones (4, 1) / 4,
                 @(x, n) normalised (weight (x) .* randg (2 * n, 4, 1)),
                 "biased", true);
endfunction
