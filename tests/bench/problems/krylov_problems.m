## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Affine maps that GMRES solves in tens to hundreds of calls, as a struct array
## with the fields name, T and x1.  VARIANT seeds their data.

function problems = krylov_problems (variant)

  rand ("state", variant);
  randn ("state", variant);
  rows = linear_problems ();

  n = randi ([20, 120]);
  phases = exp (1i * linspace (0.02, 1 + 4 * rand (), n)');
  rows(end+1,:) = {"even phases", @(x) phases .* x + 1, zeros(n, 1)};

  n = randi ([60, 250]);
  source = randn (n, 1);
  rows(end+1,:) = {"Jacobi, 1-D", @(u) conv (u, [1; 0; 1] / 2, "same") ...
                                       + source, zeros(n, 1)};

  n = randi ([20, 50]);
  source = randn (n);
  cross = [0, 1, 0; 1, 0, 1; 0, 1, 0] / 4;
  rows(end+1,:) = {"Jacobi, 2-D", @(u) conv2 (u, cross, "same") + source, ...
                   zeros(n)};

  n = randi ([100, 300]);
  chain = sparse (repmat (1:n, 2, 1),
                  mod ((1:n) + randi ([-6, 6], 2, n), n) + 1, 0.5, n, n);
  rewards = rand (n, 1);
  rows(end+1,:) = {"policy evaluation", @(v) rewards + 0.995 * (chain * v), ...
                   zeros(n, 1)};

  n = randi ([100, 200]);
  A = randn (n);
  A *= 0.98 / max (abs (eig (A)));
  rows(end+1,:) = {"random matrix", @(x) A * x + 1, zeros(n, 1)};

  n = randi ([100, 200]);
  slopes = 1 - logspace (-1, 1 + rand (), n)';
  rows(end+1,:) = {"steep gradient", @(x) slopes .* x + 1, zeros(n, 1)};

  n = randi ([150, 250]);
  sites = linspace (0, 30 + 30 * rand (), n)';
  green = 1i * exp (1i * abs (sites - sites')) .* rand (1, n) / n;
  wave = exp (1i * sites);
  rows(end+1,:) = {"Born series, weak", @(u) wave + 1.5 * (green * u), wave};
  rows(end+1,:) = {"Born series, divergent", @(u) wave + 20 * (green * u), ...
                   wave};

  for sizes = {"small", [5, 40]; "larger", [41, 150]}'
    n = randi (sizes{2});
    rates = logspace (-6, 0, n);
    b = randn (n, 1);
    Q = orth (randn (n));
    V = eye (n) + randn (n) / sqrt (4 * n);
    turns = kron (diag (rates(1:2:n-1)), [0, 1; -1, 0]);
    turns = blkdiag (turns, -eye (mod (n, 2)));
    for kind = {"symmetric", Q * diag(1 - rates) * Q';
                "steep", Q * diag(1 - 30 * rates) * Q';
                "oblique", V * diag(1 - rates) / V;
                "rotation", Q * expm(turns) * Q'}'
      A = kind{2};
      rows(end+1,:) = {["cond. 1e6, ", kind{1}, ", ", sizes{1}], ...
                       @(x) A * x + b, zeros(n, 1)};
    endfor
  endfor

  problems = cell2struct (rows, {"name", "T", "x1"}, 2);

endfunction
