## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Trains ikm_problem ("network") by iKM and by four forms of SGD, and prints
## their losses after K minibatches.
##
## Each method has one free number, its step.  For each K it gets the best of
## one grid of steps on three draws of the problem, and is then scored on twenty
## others.  On a draw, all methods get the same data, start and minibatches.

function bench_network (horizons = [200, 2000])

  ## Momentum multiplies the step by 10, so its grid is lower by as much.
  steps = 2 .^ (-2.5:0.5:2.5);
  methods = {"iKM", 1, @(T, x, K) ikm_solve (T, x, K, "Display", "off");
             "SGD", 1, @(T, x, K) sgd (T, x, ones (1, K), 0);
             "momentum SGD", 0.1, @(T, x, K) sgd (T, x, ones (1, K), 0.9);
             "SGD, decaying", 1, @(T, x, K) sgd (T, x, (K:-1:1) / K, 0);
             "momentum SGD, decaying", 0.1, ...
             @(T, x, K) sgd (T, x, (K:-1:1) / K, 0.9)};
  for K = horizons
    printf ("K = %-19d %7s %9s %19s %9s %8s %9s\n", K, "step", "loss",
            "quartiles", "test", "diverged", "beats iKM");
    for i = 1:rows (methods)
      [label, scale, solver] = methods{i,:};
      score = @(step) mean (log (losses (solver, step, K, 1:3)(:,1)));
      [~, best] = min (arrayfun (score, scale * steps));
      if (any (best == [1, numel(steps)]))
        error ("bench_network: the best step of %s ends the grid", label);
      endif
      found = losses (solver, scale * steps(best), K, 101:120);
      if (i == 1)
        ikm = found(:,1);
      endif
      printf ("%-23s %7.3g %9.4f %9.4f %9.4f %9.4f %8d %9d\n", label,
              scale * steps(best), quantile (found(:,1), [0.5, 0.25, 0.75]),
              median (found(:,2)), nnz (found(:,1) > 1),
              nnz (found(:,1) < ikm));
    endfor
  endfor

endfunction

## The training and the test loss, with a row for each of SEEDS.
function found = losses (solver, step, K, seeds)
  found = zeros (0, 2);
  for seed = seeds
    p = ikm_problem ("network", "StepSize", step, "Seed", seed);
    rand ("state", seed);
    x = solver (p.oracle, p.x1, K);
    found(end+1,:) = min ([p.data.loss(x), p.data.test_loss(x)], realmax);
  endfor
endfunction

## Polyak's heavy ball, where step k is SHARES(k) times that of T.
function x = sgd (T, x, shares, momentum)
  velocity = 0;
  for share = shares
    velocity = momentum * velocity + (T (x) - x);
    x += share * velocity;
    if (! isfinite (x(end)))
      break;
    endif
  endfor
endfunction
