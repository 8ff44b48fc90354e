## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Maps that jump across their solutions, as a struct array with the fields
## name, T, x1 and solution.  VARIANT seeds their data.

function problems = jump_problems (variant)

  rand ("state", variant);
  randn ("state", variant);
  choice = @(v) double ((1:numel (v))' == nthargout (2, @max, v));

  ## Each strategy beats the one before it.
  stakes = 1 + 2 * rand (3, 1);
  A = cross (eye (3), repmat (stakes, 1, 3));
  rows = {"best replies", @(p) choice (A * p), [1; 0; 0], stakes / sum(stakes)};

  ## All routes take the same time at these flows.
  n = randi ([3, 8]);
  flows = rand (n, 1) + 0.2;
  flows /= sum (flows);
  slopes = 1 + 3 * rand (n, 1);
  rows(end+1,:) = {"all-or-nothing traffic", ...
                   @(x) choice (slopes .* (flows .^ 2 - x .^ 2)), eye(n, 1), ...
                   flows};

  levels = 0.1 + 0.8 * rand (10, 1);
  coupling = eye (10) + 0.1 * randn (10);
  rows(end+1,:) = {"on-off control", ...
                   @(x) double (coupling * (levels - x) > 0), ...
                   zeros(10, 1), levels};

  centre = randn (5, 1);
  rows(end+1,:) = {"subgradient steps", @(x) x - 2 * sign (x - centre), ...
                   zeros(5, 1), centre};

  ## These two also vary smoothly between their jumps.
  targets = 0.8 * (2 * rand (5, 1) - 1);
  rows(end+1,:) = {"lasso by subgradients", ...
                   @(x) x - (x - centre - targets) / 2 - sign (x - centre), ...
                   zeros(5, 1), centre};
  rows(end+1,:) = {"best replies with habit", ...
                   @(p) 0.3 * p + 0.7 * choice (A * p), [1; 0; 0], ...
                   stakes / sum(stakes)};

  problems = cell2struct (rows, {"name", "T", "x1", "solution"}, 2);

endfunction
