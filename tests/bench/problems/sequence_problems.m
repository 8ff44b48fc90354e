## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Sequences of related problems, drawn from the seed VARIANT.  Problem t of a
## sequence is the map T = map (t, X), where the columns of X are the three
## latest solutions, newest first.  It starts at X(:,1), and is solved to the
## residual TOLERANCE.  Before the first problem, all columns of X are x1.

function problems = sequence_problems (variant)

  seed_all (variant);
  rows = [added_mass(0); added_mass(1); reaction(); burgers();
          mixture_sweep(); deconvolution_sweep(); savings_sweep();
          replacement_sweep()];
  fields = {"kind", "name", "map", "x1", "count", "tolerance"};
  problems = cell2struct (rows, fields, 2);

endfunction

## A string in a heavy fluid.  T finds the pressure from the acceleration, and
## then the displacement from the pressure.  Plain iteration diverges.
function row = added_mass (nonlinearity)
  n = randi ([60, 120]);
  z = (1:n)' / (n + 1);
  L = (n + 1) ^ 2 * toeplitz ([2, -1, zeros(1, n - 2)]);
  dt = 0.01 + 0.02 * rand ();
  fluid = (30 + 170 * rand ()) * inv (L);
  solid = inv (eye (n) / dt ^ 2 + (0.01 + 0.05 * rand ()) * L + 100 * eye (n));
  [speed, width] = deal (2 + 3 * rand (), 0.05 + 0.1 * rand ());
  force = @(t) 100 * exp (-((z - 0.5 - 0.3 * sin (speed * t)) / width) .^ 2);
  gap = @(d) 1 + nonlinearity * 0.5 * tanh (d);
  step = @(f, coasting) @(d) solid * (f + (coasting - gap (d) .* (fluid * (
                                       gap (d) .* (d - coasting)))) / dt ^ 2);
  row = {"added mass", merge(nonlinearity, "narrowing gap", "linear"), ...
         @(t, X) step (force (t * dt), 2 * X(:,1) - X(:,2)), zeros(n, 1), ...
         100, 1e-8};
endfunction

## Backward Euler steps of the Brusselator, with the diffusion solved exactly.
function row = reaction ()
  n = randi ([20, 50]);
  dt = 0.02 + 0.03 * rand ();
  L = (n + 1) ^ 2 * toeplitz ([2, -1, zeros(1, n - 2)]);
  L([1, end]) /= 2;
  smooth = inv (eye (n) + dt * (0.005 + 0.02 * rand ()) * L);
  b = 2.5 + rand ();
  rate = @(u, v) [1 + u .^ 2 .* v - (b + 1) * u, b * u - u .^ 2 .* v];
  step = @(old) @(x) vec (smooth * (reshape (old, n, 2)
                                    + dt * rate (x(1:n), x(n+1:end))));
  x1 = [1 + 0.5 * sin(2 * pi * ((1:n)' / n + rand ())); 3 * ones(n, 1)];
  row = {"time stepper", "Brusselator", @(t, X) step (X(:,1)), x1, 60, 1e-8};
endfunction

## Implicit midpoint steps of Burgers' equation on a circle.
function row = burgers ()
  n = randi ([50, 100]);
  shift = circshift (eye (n), 1);
  D = n * (shift' - shift) / 2;
  L = n ^ 2 * (2 * eye (n) - shift - shift');
  dt = (1 + rand ()) / n;
  smooth = inv (eye (n) + dt / 2 * (0.005 + 0.01 * rand ()) * L);
  step = @(old) @(u) 2 * smooth * (old - dt / 16 * D * (u + old) .^ 2) - old;
  z = 2 * pi * (1:n)' / n;
  x1 = 0.5 * rand () + sin (z) + 0.3 * randn () * cos (2 * z);
  row = {"time stepper", "Burgers", @(t, X) step (X(:,1)), x1, 60, 1e-8};
endfunction

## The weights and means of a normal mixture, as the common variance falls.
function row = mixture_sweep ()
  k = randi ([3, 5]);
  centres = (2 + rand ()) * (1:k);
  data = centres(randi (k, 400, 1))' + randn (400, 1);
  step = @(variance) @(p) mixture_step (p, data, variance);
  row = {"EM sweep", "normal mixture", @(t, X) step (1.3 - 0.02 * t), ...
         [ones(k, 1) / k; centres'], 30, 1e-8};
endfunction

function p = mixture_step (p, data, variance)
  p = reshape (p, [], 2)';
  shares = p(1,:) .* exp (-(data - p(2,:)) .^ 2 / (2 * variance));
  shares ./= sum (shares, 2);
  p = [sum(shares) / rows(data), data' * shares ./ sum(shares)]';
endfunction

## Intensities from blurred counts, as the weight of a gamma prior falls.
function row = deconvolution_sweep ()
  n = randi ([30, 60]);
  blur = exp (-((1:n)' - (1:n)) .^ 2 / (2 + 6 * rand ()));
  blur ./= sum (blur);
  counts = randp (blur * (20 + 200 * rand (n, 1) .^ 4));
  level = mean (counts);
  step = @(w) @(x) (x .* (blur' * (counts ./ (blur * x)))
                    + w * level) / (1 + w);
  row = {"EM sweep", "deconvolution", @(t, X) step (0.3 * 0.9 ^ t), ...
         level * ones(n, 1), 30, 1e-6};
endfunction

## Saving on a grid with two incomes, as the discount factor rises.  The best
## choice changes from one problem to the next, so T has kinks.
function row = savings_sweep ()
  n = randi ([30, 60]);
  assets = linspace (0, 4, n)';
  stay = 0.7 + 0.2 * rand ();
  P = [stay, 1 - stay; 1 - stay, stay];
  income = cat (3, 0.3 + 0.3 * rand (), 1.2);
  utility = log (max (1.03 * assets + income - assets', 1e-12));
  step = @(beta) @(V) vec (max (utility + beta * reshape (reshape (V, n, 2) * P,
                                                          1, n, 2), [], 2));
  row = {"value iteration", "savings", @(t, X) step (0.9 + 0.002 * t), ...
         zeros(2 * n, 1), 30, 1e-7};
endfunction

## When to replace a machine, with logit shocks, as the price of one rises.
function row = replacement_sweep ()
  n = randi ([50, 100]);
  wear = rand (1, 3) + 0.2;
  P = toeplitz ([wear(1); zeros(n - 1, 1)], [wear, zeros(1, n - 3)]);
  P /= sum (wear);
  P(:,end) += 1 - sum (P, 2);
  upkeep = (2 + 3 * rand ()) * (0:n-1)' / n;
  beta = 0.95 + 0.04 * rand ();
  soft_max = @(a, b) max (a, b) + log1p (exp (-abs (a - b)));
  step = @(price) @(V) soft_max (beta * P * V - upkeep,
                                 beta * P(1,:) * V - price);
  row = {"value iteration", "replacement", @(t, X) step (5 + 0.2 * t), ...
         zeros(n, 1), 30, 1e-7};
endfunction
