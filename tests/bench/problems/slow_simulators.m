## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Simulators whose slope is hard to measure, for bench_noise_bars.  DRAW seeds
## their data.  See draw_simulators for CHOSEN and for the fields.

function problems = slow_simulators (draw, chosen = [])

  kinds = {"slope 0.9", @() linear (0.1, 0.01);
           "slope 0.99, 3 unknowns", @() linear ([1, 1, 1] / 100, 0.01);
           "condition 1e2", @() linear (logspace (0, -2, 20), 1e-3);
           "condition 1e4", @() linear (logspace (0, -4, 20), 1e-3);
           "condition 1e4, faint", @() linear (logspace (0, -4, 20), 1e-5);
           "one slow direction in 60", @() linear ([0.005, 0.3 + rand(1, 59)],
                                                   0.01);
           "Q-learning, 20 values", @() q_learning (10, 2);
           "Q-learning, 60 values", @() q_learning (20, 3);
           "median", @() exponential_quantile (0.5);
           "95% quantile", @() exponential_quantile (0.95)};
  problems = draw_simulators (kinds, draw, chosen);

endfunction

function p = linear (rates, deviation)
  n = numel (rates);
  [U, ~] = qr (randn (n));
  [A, root] = deal (U * diag (rates) * U', 1 + 0.3 * randn (n, 1));
  p = simulator (@(x) x - A * (x - root), zeros (n, 1), deviation);
endfunction

## Each action leads to one of three states, and the discount is 0.99.
function p = q_learning (states, actions)
  d = states * actions;
  [reward, next] = deal (rand (d, 1), randi (states, d, 3));
  value = @(q) max (reshape (q, states, actions), [], 2);
  drawn = @() next((1:d)' + d * floor (3 * rand (d, 1)));
  p = simulator (@(q) reward + 0.99 * mean (value (q)(next), 2), zeros (d, 1),
                 @(q, ~) reward + 0.99 * value (q)(drawn ()));
endfunction

## Each call compares x with one draw.
function p = exponential_quantile (level)
  p = simulator (@(x) x + level - max (1 - exp (-x), 0), 0,
                 @(x, ~) x + level - (-log (rand ()) <= x));
endfunction
