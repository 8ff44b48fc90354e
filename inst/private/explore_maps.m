## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The built-in maps of ikm_explore.  Each has these fields:
##
##   option, start    the name of its parameter, and the first value for each K
##   T (x, value)     maps each row of x, for this value of the parameter
##   iterate (schedule, noise, value)    returns the iterates as rows
##   unknowns, labels     the number of real unknowns, and the first three names
##   centre, scale    the middle of the plot, and a typical distance from it
##   is_centre_fixed  whether the centre is a fixed point
##   measure          the name of the residual that T gives
##
## A point of the plane is one complex number here.
##
## Three runs of 10000 calls of an Octave function would take a second.  These
## maps are linear in pieces, so a whole run is a few banded solves instead.

function maps = explore_maps ()

  table = {
    "rotation", "Angle", @(K) 2 / sqrt (K), 2, ...
    @(x, angle) exp (1i * angle) * x, @iterate_rotation;
    "cone", "Angle", @(K) 1 / sqrt (K), 3, @cone, @iterate_cone;
    "kink", "Slope", @(K) -0.8, 1, ...
    @(x, left) max (0.8 * x, left * x), @iterate_kink;
    "contraction", "Factor", @(K) 0.8, 1, @(x, c) c * x, ...
    @(s, noise, c) iterate_affine (s, 1, c, noise)};
  maps = cell2struct (table, {"name", "option", "start", "unknowns", "T", ...
                              "iterate"}, 2);
  [maps.labels] = deal ({"x(1)", "x(2)", "x(3)"});
  [maps.centre] = deal ([0, 0, 0]);
  [maps.is_centre_fixed] = deal (true);
  [maps.scale] = deal (1);
  [maps.measure] = deal ("true residual");

endfunction

## Returns the iterates x and queries z of the schedule S, if the answer to z(k)
## is SLOPE(k) * z(k) + OFFSET(k).  Each x(k+1) is linear in x(k) and x(k-1).
function [x, z] = iterate_affine (s, x1, slope, offset)
  K = s.K;
  gain = s.lambda .* slope;
  momentum = (1 - s.lambda) .* s.alpha + gain .* s.beta;
  momentum(1) = 0;
  steps = sparse ([1:K, 2:K, 3:K], [1:K, 1:K-1, 1:K-2],
                  [ones(K, 1); (s.lambda - 1 - gain - momentum)(1:K-1);
                   momentum(2:K-1)]);
  x = matrix_type (steps, "lower") \ [x1; (s.lambda .* offset)(1:K-1)];
  z = x + s.beta .* [0; diff(x)];
endfunction

function x = iterate_rotation (s, noise, angle)
  x = iterate_affine (s, 1, exp (1i * angle), noise * [1; 1i]);
endfunction

function [turn, lift] = cone_factors (angle)
  rho = 1 - angle ^ 2;
  [turn, lift] = deal (rho * exp (1i * angle), sqrt (1 - rho ^ 2));
endfunction

function y = cone (x, angle)
  [turn, lift] = cone_factors (angle);
  y = [turn * x(:,1), lift * abs(x(:,1))];
endfunction

function x = iterate_cone (s, noise, angle)
  [turn, lift] = cone_factors (angle);
  [u, query] = iterate_affine (s, 1, turn, noise(:,1:2) * [1; 1i]);
  x = [u, iterate_affine(s, 0, 0, lift * abs (query) + noise(:,3))];
endfunction

## This guesses the signs of the queries, solves for the run, and repeats.  Each
## pass gets at least one more sign right, and usually a few passes are enough.
## Plain iteration would need dozens.  But it soon forgets its past, so cheap
## sweeps give it a good first guess.
function x = iterate_kink (s, noise, left)
  z = ones (s.K, 1);
  for sweep = 1:50 * all (s.lambda == 1)
    z = [1; (max (0.8 * z, left * z) + noise)(1:end-1)];
  endfor
  negative = z < 0;
  do
    assumed = negative;
    [x, z] = iterate_affine (s, 1, merge (assumed, left, 0.8), noise);
    negative = z < 0;
  until (all (negative == assumed))
endfunction
