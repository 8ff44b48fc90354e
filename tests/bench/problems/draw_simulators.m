## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Draws the problems of KINDS, which has a name and a maker in each row, and
## finds their answers without the package.  CHOSEN is empty for all of them,
## or holds row numbers, or is a regular expression for the names.  A problem
## does not depend on which others are chosen.  The fields are:
##
##   name, seed  the kind, and the integers that seeded this draw of it
##   T           T (x, n) is the mean of n samples; n = 1 is an ordinary call
##   mean        the exact map: the limit of T as n grows
##   biased      true if the mean of T differs from that, by about 1/n
##   x1          the start
##   solution    where the flow x' = mean (x) - x leads from x1
##   scale       the unit of each entry, in which distances are measured; it is
##               1 unless the problem mixes units
##   limit       the Frobenius norm of (I - J) \ sqrtm (Sigma) at the solution,
##               in those units: N samples allow an error of limit / sqrt (N)

function problems = draw_simulators (kinds, draw, chosen)

  if (isempty (chosen))
    chosen = 1:rows (kinds);
  elseif (ischar (chosen))
    chosen = find (! cellfun ("isempty", regexp (kinds(:,1), chosen)))';
  endif
  problems = [];
  for i = chosen
    seed = [draw, sum(double (kinds{i,1}) .* (1:numel (kinds{i,1})))];
    seed_all (seed);
    p = kinds{i,2} ();
    [p.name, p.seed] = deal (kinds{i,1}, seed);
    [p.solution, slope] = attractor (p);
    p.limit = least_error (p, slope);
    problems = [problems, p];
  endfor

endfunction

## SLOPE is J - I, in the units of p.scale.
function [solution, slope] = attractor (p)

  flow = @(u, ~) p.mean (u .* p.scale) ./ p.scale - u;
  u = lsode (flow, p.x1 ./ p.scale, [0, 1e3])(end,:)';
  slope = zeros (numel (u));
  for j = 1:numel (u)
    h = 1e-6 * max (abs (u(j)), 1e-2) * ((1:numel (u))' == j);
    slope(:,j) = (flow (u + h) - flow (u - h)) / (2 * h(j));
  endfor
  for newton_step = 1:4
    u -= slope \ flow (u);
  endfor
  assert (norm (flow (u)) <= 1e-10 * (1 + norm (u))
          && max (real (eig (slope))) < 0,
          "%s: no attracting fixed point", p.name);
  solution = u .* p.scale;

endfunction

## From samples, which also show whether T has the mean that it claims.
function limit = least_error (p, slope)

  calls = merge (numel (p.x1) < 10, 2000, 500);
  n = merge (p.biased, 1e6, 1);
  noise = zeros (numel (p.x1), calls);
  [T, solution] = deal (p.T, p.solution);
  for k = 1:calls
    noise(:,k) = T (solution, n);
  endfor
  errors = sqrt (n) * (slope \ ((noise - solution) ./ p.scale));
  limit = sqrt (sumsq (errors(:)) / calls);
  assert (norm (mean (errors, 2)) < 5 * limit / sqrt (calls),
          "%s: T does not have the stated mean", p.name);

endfunction
