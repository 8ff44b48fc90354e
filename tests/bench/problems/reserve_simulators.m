## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## As simulator_problems, with other kinds.  They are for measuring a finished
## solver, and not for tuning one.

function problems = reserve_simulators (draw, chosen = [])

  kinds = {"radio back-off", @back_off;
           "loss network", @loss_network;
           "radiating walls", @radiating_walls;
           "predator and prey", @predator_and_prey;
           "Cournot firms", @cournot;
           "Boltzmann machine", @boltzmann_machine;
           "recycle loop", @recycle_loop;
           "multicanonical weights", @multicanonical_weights;
           "optimal stopping", @optimal_stopping;
           "fluid and structure", @fluid_and_structure};
  problems = draw_simulators (kinds, draw, chosen);

endfunction

function value = within (range, count = 1)
  value = range(1) + diff (range) * rand (count, 1);
endfunction

## The chance that a packet collides, if stations back off exponentially.
function p = back_off ()
  [others, window] = deal (randi ([20, 60]), 16);
  sends = @(c) 2 / (1 + window + window * abs (c) * sum (abs (2 * c) .^ (0:5)));
  collides = @(c) 1 - (1 - sends (c)) ^ others;
  p = simulator (collides, 0.1, @(c, n) sampled_rates (collides (c), 1000 * n));
endfunction

## Erlang's fixed point: the blocking on 8 links that 20 routes share.
function p = loss_network ()
  uses = double (rand (8, 20) < 0.25 | repmat (eye (8), 1, 3)(:,1:20));
  traffic = within ([2, 5], 20);
  blocking = @(b) erlang (uses * (traffic .* exp (uses' * log (abs (1 - b))))
                          ./ abs (1 - b));
  p = simulator (blocking, zeros (8, 1),
                 @(b, n) sampled_rates (blocking (b), 2000 * n));
endfunction

function b = erlang (load)
  b = 1 ./ (1 + sum (cumprod ((12:-1:1) ./ load, 2), 2));
endfunction

## The temperatures of 16 heated panels, which rays are traced between.
function p = radiating_walls ()
  view = rand (16) .* ! eye (16);
  view = 0.6 * view ./ sum (view, 2);
  [coolant, heat] = deal (within ([300, 400], 16), within ([100, 300], 16));
  emission = within ([4e-9, 7e-9]);
  balance = @(t, rays) coolant + heat ...
                       + emission * (rays .* (view * t .^ 4) - t .^ 4);
  p = simulator (@(t) balance (t, 1), coolant,
                 @(t, n) balance (t, randp (1000 * n, 16, 1) / (1000 * n)));
endfunction

## Next year's hosts and parasitoids, which circle about their balance.
function p = predator_and_prey ()
  [growth, search] = deal (within ([0.8, 1.2]), within ([1.2e-3, 1.6e-3]));
  next = @(x) abs (x(1)) * [exp(growth * (1 - x(1) / 2000) - search * x(2));
                            1 - exp(-search * abs (x(2)))];
  p = simulator (next, [1200; 200], @(x, n) randp (n * next (x)) / n);
endfunction

## The best replies of 7 firms.  A shock to demand moves all of them alike.
function p = cournot ()
  cost = within ([10, 20], 7);
  curvature = 2 + within ([0.2, 1], 7);
  reply = @(q, shock) (100 + shock - cost - (sum (q) - q)) ./ curvature;
  p = simulator (@(q) reply (q, 0), 5 * ones (7, 1),
                 @(q, n) reply (q, (2 * randn () + randn (7, 1) / 3)
                                   / sqrt (n)));
endfunction

## The 15 fields and couplings of 5 spins, fitted by matching sampled moments.
function p = boltzmann_machine ()
  spins = 2 * (dec2bin (0:31) == "1") - 1;
  pairs = nchoosek (1:5, 2);
  features = [spins, spins(:,pairs(:,1)) .* spins(:,pairs(:,2))];
  law = @(w) 1 ./ sum (exp ((features * w)' - features * w), 2);
  data = features' * law (0.3 * randn (15, 1));
  learn = @(w, seen) w + 0.6 * (data - features' * seen);
  p = simulator (@(w) learn (w, law (w)), zeros (15, 1),
                 @(w, n) learn (w, sampled_shares (law (w), 2000 * n)));
endfunction

## A plant's recycle stream: its reactant, a trace of inert gas that is slow to
## build up, and its temperature.
function p = recycle_loop ()
  [feed, purge] = deal (within ([80, 120]), within ([0.06, 0.12]));
  unit = [feed; 0.2; 50];
  converted = @(x) 1 / (1 + exp ((400 - x(3)) / 120 + x(2)));
  stream = @(x, c) [(1 - purge) * (1 - c) * (feed + x(1));
                    (1 - purge) * (0.02 + x(2));
                    330 + 0.3 * (x(3) - 330) + 50 * c * (1 + x(1) / feed)];
  exact = @(x) stream (x, converted (x));
  p = simulator (exact, [0; 0; 330], [0.02; 0.005; 0.02] .* unit,
                 "scale", unit);
endfunction

## The logarithms of 20 weights that make a histogram flat.  Their mean is
## pulled to 0, since a common factor has no effect.
function p = multicanonical_weights ()
  entropy = -within ([2, 3.5]) * linspace (-1, 1, 20)' .^ 2 + rand (20, 1) / 3;
  visits = @(w) 1 ./ sum (exp ((entropy + w)' - entropy - w), 2);
  update = @(w, seen) w - sum (w) / 20 + 1 - 20 * seen;
  p = simulator (@(w) update (w, visits (w)), zeros (20, 1),
                 @(w, n) update (w, sampled_shares (visits (w), 4000 * n)));
endfunction

## The value of waiting to sell, at 60 prices, from 50 moves out of each.
function p = optimal_stopping ()
  payoff = max (within ([0.9, 1.1]) - exp (linspace (-1, 1, 60)'), 0);
  [up, down] = deal (min ((1:60)' + 3, 60), max ((1:60)' - 2, 1));
  odds = within ([0.35, 0.45]) * ones (60, 1);
  wait = @(v, q) 0.95 * (q .* v(up) + (1 - q) .* v(down));
  p = simulator (@(c) wait (max (c, payoff), odds), zeros (60, 1),
                 @(c, n) wait (max (c, payoff), sampled_rates (odds, 50 * n)));
endfunction

## The deflection of a wall at 150 points, under a turbulent load that it
## relieves by yielding.  The noise is as smooth as the deflection.
function p = fluid_and_structure ()
  s = (1:150)' / 151;
  compliance = 10 * (min (s, s') - s * s') / 151;
  load = 1 + sin (within ([4, 9]) * s);
  relief = within ([4, 8]);
  pressure = @(u) load - relief * u .* sqrt (1 + u .^ 2);
  p = simulator (@(u) compliance * pressure (u), zeros (150, 1),
                 @(u, n) compliance * (pressure (u)
                                       + 0.3 * randn (150, 1) / sqrt (n)));
endfunction
