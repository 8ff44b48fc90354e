## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the calls and the errors of ikm_sensitivity on exact maps, and how
## often its standard errors cover on noisy ones.  Each of SEEDS is one draw of
## the noise; the first also draws the exact maps.

function bench_sensitivity (seeds)
  warning ("off", "ikm:unsolved", "local");
  seed_all (seeds(1));
  exact_maps ();
  noisy_maps (seeds);
endfunction

## The true derivatives come from complex steps.
function exact_maps ()
  printf ("\nDerivatives of exact maps: calls for a parameter, in solves\n\n");
  printf ("%-22s%6s%7s%7s%7s%9s\n", "", "solve", "one", "two", "warm", "error");
  for n = [2, 30, 300]
    [W, u] = deal (randn (n) / sqrt (n), rand (n, 1));
    P = rand (n) .^ 8;
    P ./= sum (P, 2);
    maps = {"network", @(x, t) tanh (t(1) * W * x + t(2) * u), [0.7; 0.5];
            "logit values", ...
            @(x, t) t(1) * x(1) + log (exp (t(1) * (P * x - x(1)) + u)
                                       + exp (-t(2))), [0.97; 1];
            "congestion", @(x, t) t(2) * u ./ (1 + t(1) * P * x), [3; 2]};
    for row = maps'
      [name, T, theta] = row{:};
      [x, ~, ~, solved] = ikm_solve (@(x) T (x, theta), zeros (n, 1));
      [~, ~, one] = ikm_sensitivity (@(x, t) T (x, [t; theta(2)]), x, theta(1));
      [dx, ~, two] = ikm_sensitivity (T, x, theta);
      [~, ~, warm] = ikm_sensitivity (T, x, theta, "WarmStart", solved);
      x += (eye (n) - slopes (@(x) T (x, theta), x)) \ (T (x, theta) - x);
      wanted = (eye (n) - slopes (@(x) T (x, theta), x)) ...
               \ slopes (@(t) T (x, t), theta);
      calls = [one.funcCount, two.funcCount / 2, warm.funcCount / 2];
      printf ("%-22s%6d%7.1f%7.1f%7.1f%9.0e\n", sprintf ("%s, %d", name, n),
              solved.funcCount, calls / solved.funcCount,
              max (norm (dx - wanted, "columns") ./ norm (wanted, "columns")));
    endfor
  endfor
endfunction

function J = slopes (f, x)
  for k = numel (x):-1:1
    J(:,k) = imag (f (x + 1e-20i * ((1:numel (x))' == k))) / 1e-20;
  endfor
endfunction

## Each x is from a solve of 1000 calls, so it has an error of its own.
function noisy_maps (seeds)
  root = fzero (@(x) exp (-1.5 * x) - x, 0.5);
  share = fzero (@(x) 1 / (1 + exp (3 * x - 1)) - x, 0.5);
  gain = share * (1 - share);
  A = 0.3 * toeplitz ([1, 0.6, 0.2, 0, 0]);
  level = (eye (5) - A) \ ones (5, 1);
  maps = {"added noise", @(x, t) exp (-t * x) + 0.1 * randn (), 0.5, 1.5, ...
          -root ^ 2 / (1 + 1.5 * root);
          "random discount", @(x, t) t * x * 2 * rand () + 1, 1, 0.6, 6.25;
          "counted choices", ...
          @(x, t) mean (rand (100, 1) < 1 / (1 + exp (3 * x - t))), 0.5, 1, ...
          gain / (1 + 3 * gain);
          "Poisson counts", @(x, t) randp (t + 0.4 * abs (x)), 50, 40, 1 / 0.6;
          "five queues", @(x, t) A * x + randp (t, 5, 1), level, 4, level;
          "median", @(x, t) x + 0.5 - mean (t * rande (30, 1) < x), 1, 1, ...
          log(2)};
  printf ("\nDerivatives of noisy maps from 2000 calls, in %d draws\n\n",
          numel (seeds));
  printf ("%-22s%8s%8s%16s\n", "", "bars", "cover", "median error");
  for row = maps'
    [name, T, x1, theta, wanted] = row{:};
    misses = errors = [];
    for seed = seeds
      seed_all (seed);
      x = ikm_solve (@(x) T (x, theta), x1, 1000, "Method", "auto",
                     "Display", "off");
      [dx, errors(:,end+1)] = ikm_sensitivity (T, x, theta);
      misses(:,end+1) = abs (dx - wanted);
    endfor
    barred = ! isnan (errors);
    printf ("%-22s%7.0f%%%7.0f%%%15.1f%%\n", name, 100 * mean (barred(:)),
            100 * mean (misses(barred) <= 1.96 * errors(barred)),
            100 * median ((misses ./ abs (wanted))(:)));
    fflush (stdout);
  endfor
endfunction
