## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Calls T on both sides of X and theta, with the same random numbers.  The
## sides lie H away in theta(J), and H times D in x.  It returns the mean of the
## two answers and their central difference, which are NaN if T fails.

function [middle, slope] = sensitivity_pair (problem, j, x, d, h)

  above = below = problem.theta;
  above(j) += h;
  below(j) -= h;
  upper = __ikm__ ("rewinding", "ikm_sensitivity",
                   @() sensitivity_call (problem, x + h * d, above));
  lower = sensitivity_call (problem, x - h * d, below);
  middle = (upper + lower) / 2;
  slope = (upper - lower) / double (above(j) - below(j));

endfunction
