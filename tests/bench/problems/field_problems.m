## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Rows {name, T, x1, key} of self-consistent fields, eigenproblems, matrix
## equations and equilibria.

function rows = field_problems ()

  unit = @(v) v / norm (v(:));

  n = randi ([5, 40]);
  J = (1.2 + rand ()) * unit_rows (symmetric (rand (n) .^ 4));
  field = 0.01 * randn (n, 1);
  rows = {"mean field, ferromagnet", @(m) tanh (J * m + field), ...
          0.2 * randn(n, 1), []};

  n = randi ([8, 30]);
  J = symmetric (randn (n)) * 1.3 / sqrt (n);
  rows(end+1,:) = {"mean field, spin glass", @(m) (m + tanh (J * m)) / 2, ...
                   0.3 * randn(n, 1), []};

  n = randi ([3, 50]);
  A = randn (n);
  A *= A';
  rows(end+1,:) = {"power iteration", @(v) unit (A * v), ...
                   unit(randn (n, 1)), []};

  n = randi ([3, 8]);
  U = randn (n, 2 * n) / sqrt (n);
  rows(end+1,:) = {"tensor power, shifted", ...
                   @(v) unit (U * (U' * v) .^ 3 + v), unit(randn (n, 1)), []};

  n = randi ([5, 30]);
  G = exp (-(sort (rand (n, 1)) - linspace (0, 1, n)) .^ 2
           / (0.01 + 0.03 * rand ()));
  a = unit_rows (0.1 + rand (1, n))';
  b = unit_rows (0.1 + rand (1, n))';
  rows(end+1,:) = {"matrix scaling", @(u) a ./ (G * (b ./ (G' * u))), ...
                   0.5 + rand(n, 1), unit};

  n = randi ([10, 24]);
  hopping = diag (randn (n, 1) / 4) - toeplitz (double ((1:n) == 2));
  repulsion = 2 + 3 * rand ();
  rows(end+1,:) = {"Hubbard chain, Hartree-Fock", ...
                   @(d) (d + densities (hopping, repulsion * d)) / 2, ...
                   rand(n, 2), []};

  n = randi ([3, 7]);
  A = randn (n);
  A *= (0.95 + 0.2 * rand ()) / max (abs (eig (A)));
  B = randn (n, 1);
  rows(end+1,:) = {"Riccati equation", @(X) riccati_step (X, A, B), ...
                   rand() * eye(n), []};

  n = randi ([3, 10]);
  P = unit_rows (rand (n, 3 * n) .* repelem ([1, 1, 1.03 + rand() / 2], n));
  rows(end+1,:) = {"quadratic matrix equation", ...
                   @(X) P * [eye(n); X; X * X], rand(n) / (2 * n), []};

  n = randi ([3, 8]);
  payoff = symmetric (rand (n));
  rows(end+1,:) = {"replicator dynamics", ...
                   @(p) unit_rows ((p .* (payoff * p))')', ...
                   unit_rows(0.1 + rand (1, n))', []};

  n = randi ([3, 10]);
  payoff = 3 * (eye (n) + rand (n));
  rows(end+1,:) = {"logit equilibrium", ...
                   @(p) unit_rows (exp (payoff * p)')', ...
                   unit_rows(rand (1, n))', []};

  n = randi ([20, 60]);
  rows(end+1,:) = {"Allen-Cahn, explicit steps", ...
                   @(u) u + 0.2 * (diff (u([1, 1:n, n]), 2) / 2 + u - u .^ 3
                                   + 0.05), 0.5 * randn(n, 1), []};

  n = randi ([20, 60]);
  sites = linspace (0, 6, n)';
  green = (0.5 + rand ()) * 0.6i / n * exp (2i * abs (sites - sites'));
  wave = exp (2i * sites);
  rows(end+1,:) = {"Born series, Kerr medium", ...
                   @(u) wave + green * ((1 + 0.2 * abs (u) .^ 2) .* u), ...
                   rand() * wave, []};

endfunction

function A = symmetric (A)
  A = (A + A') / 2;
endfunction

function A = unit_rows (A)
  A ./= sum (A, 2);
endfunction

## Each spin fills the lower half of the levels in the other's potential.
function d = densities (hopping, potentials)
  for spin = 2:-1:1
    [V, ~] = eig (hopping + diag (potentials(:,3-spin)));
    d(:,spin) = sumsq (V(:,1:floor (end / 2)), 2);
  endfor
endfunction

function X = riccati_step (X, A, B)
  gain = B' * X * A;
  X = symmetric (A' * X * A - gain' * gain / (1 + B' * X * B)
                 + 0.01 * eye (rows (A)));
endfunction
