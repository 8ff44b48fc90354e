## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The optimal action values Q, with a row for each state and a column for each
## action.  Each action leads to one of three states, with equal chances.

function p = problem_qlearning (p, options)

  [n, m, discount] = deal (options.Size, options.Actions, options.Discount);
  arg_memory ("ikm_problem", 256 * n * m, "this Size", "lower it");
  successors = randi (n, n * m, 3);
  pairs = (1:n * m)';
  P = sparse (repmat (pairs, 1, 3), successors, 1 / 3, n * m, n);
  rewards = rand (n, m);
  p.data = struct ("P", P, "rewards", rewards, "discount", discount);
  p.T = @(Q) rewards + discount * reshape (P * max (Q, [], 2), n, m);
  sampled = @() successors(pairs + n * m * floor (3 * rand (n * m, 1)));
  p.oracle = @(Q) (rewards
                   + discount * reshape (max (Q, [], 2)(sampled ()), n, m));
  p.x1 = zeros (n, m);
  p.D = problem_distance (p);

endfunction
