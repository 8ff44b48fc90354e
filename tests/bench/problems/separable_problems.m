## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Families of N separate problems, of the KIND "entries" or "columns".  Each
## has a name, a start x1, and a map T (x, k) of the problems with the indices
## k, which may be ":".  The parameters are drawn from rand and randn.

function families = separable_problems (kind, n)

  if (strcmp (kind, "entries"))
    families = scalar_families (n);
  else
    families = [markets(n), mixtures(n), savings(n), cheap_networks(n)];
  endif

endfunction

function f = family (name, T, x1)
  f = struct ("name", name, "T", T, "x1", x1);
endfunction

function families = scalar_families (n)

  between = @(low, high) low + (high - low) * rand (1, n);
  [M, e] = deal (between (0, 2 * pi), between (0, 0.9));
  kepler = family ("Kepler, e to 0.9", @(E, k) M(:,k) + e(:,k) .* sin (E), M);
  e *= 1.1;
  comets = family ("Kepler, e to 0.99", @(E, k) M(:,k) + e(:,k) .* sin (E), M);

  [Re, roughness] = deal (10 .^ between (3.6, 8), 10 .^ between (-6, -1.5));
  colebrook = family ("Colebrook's friction", ...
                      @(x, k) -2 * log10 (roughness(:,k) / 3.7 ...
                                          + 2.51 * x ./ Re(:,k)), ones (1, n));

  R0 = between (1.05, 6);
  epidemic = family ("size of an epidemic", @(z, k) 1 - exp (-R0(:,k) .* z), ...
                     ones (1, n));

  [beta, field] = deal (between (0.2, 3), between (0.001, 0.3));
  magnet = family ("mean-field magnet", ...
                   @(m, k) tanh (beta(:,k) .* m + field(:,k)), ones (1, n) / 2);

  [coupon, price] = deal (between (0.01, 0.1), between (0.7, 1.3));
  years = ceil (between (1, 30));
  value = @(r, k) coupon(:,k) ./ r ...
                  + (1 - coupon(:,k) ./ r) ./ (1 + r) .^ years(:,k);
  bond = family ("yield of a bond", ...
                 @(r, k) r + log (value (r, k) ./ price(:,k)) ./ years(:,k), ...
                 coupon);

  z = 10 .^ between (-2, 0.3);
  lambert = family ("Lambert's W", @(w, k) z(:,k) .* exp (-w), zeros (1, n));

  families = [kepler, comets, colebrook, epidemic, magnet, bond, lambert];

endfunction

## The contraction of Berry, Levinsohn and Pakes for 25 products and 100 buyers.
function f = markets (n)
  tastes = exp (1.5 * randn (25, 1, n) .* randn (1, 100, n));
  utility = randn (25, n) - 3;
  observed = log (shares (utility, tastes));
  f = family ("demand in markets", ...
              @(d, k) d + observed(:,k) - log (shares (d, tastes(:,:,k))), ...
              observed - log (1 - sum (exp (observed))));
endfunction

function s = shares (utility, tastes)
  odds = permute (exp (utility), [1, 3, 2]) .* tastes;
  s = reshape (sum (odds ./ (1 + sum (odds, 1)), 2), size (utility)) / 100;
endfunction

## EM for the weight and the means of two normal laws, from 200 draws each.
function f = mixtures (n)
  data = randn (200, n) + (2 + rand (1, n)) .* (rand (200, n) < 0.4);
  f = family ("EM for mixtures", @(p, k) em_step (p, data(:,k)), ...
              repmat ([0.5; -0.5; 3], 1, n));
endfunction

function p = em_step (p, data)
  first = p(1,:) .* exp (-(data - p(2,:)) .^ 2 / 2);
  first ./= first + (1 - p(1,:)) .* exp (-(data - p(3,:)) .^ 2 / 2);
  [weight, total] = deal (sum (first), sum (first .* data));
  p = [weight / 200; total ./ weight; (sum (data) - total) ./ (200 - weight)];
endfunction

## Value iteration with logit choices among 20 levels of wealth.
function f = savings (n)
  wealth = linspace (1, 3, 20)';
  reward = -(wealth' - 0.9 * wealth) .^ 2 .* (1 + 4 * rand (1, 1, n)) ...
           + log (wealth');
  discount = 0.9 + 0.08 * rand (1, n);
  f = family ("value iteration", ...
              @(v, k) soft_maximum (reward(:,:,k), discount(:,k) .* v), ...
              zeros (20, n));
endfunction

function v = soft_maximum (reward, future)
  top = max (future);
  worth = exp (reward + permute (future - top, [1, 3, 2]));
  v = top + reshape (log (sum (worth, 1)), size (future));
endfunction

## A map so cheap that the time is all the solver's.
function f = cheap_networks (n)
  [W, ~] = qr (randn (10));
  inputs = randn (10, n) / 3;
  f = family ("small networks", @(x, k) tanh (0.95 * W * x + inputs(:,k)), ...
              zeros (10, n));
endfunction
