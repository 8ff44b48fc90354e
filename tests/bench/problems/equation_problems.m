## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The square systems f(x) = 0 of More, Garbow and Hillstrom, "Testing
## unconstrained optimization software" (1981), as a struct array with the
## fields name, f and x1.

function problems = equation_problems ()

  rows = {"Rosenbrock", @(x) [1 - x(1); 10 * (x(2) - x(1) ^ 2)], [-1.2; 1];
          "Freudenstein and Roth", ...
          @(x) x(1) + [-1, 5, -2, -13; 1, 1, -14, -29] * x(2) .^ (3:-1:0)', ...
          [0.5; -2];
          "Powell, singular", ...
          @(x) [x(1) + 10 * x(2); sqrt(5) * (x(3) - x(4));
                (x(2) - 2 * x(3)) ^ 2; sqrt(10) * (x(1) - x(4)) ^ 2], ...
          [3; -1; 0; 1];
          "Powell, badly scaled", ...
          @(x) [1e4 * prod(x) - 1; sum(exp (-x)) - 1.0001], [0; 1];
          "Wood", @wood, [-3; -1; -3; -1];
          "helical valley", @helical_valley, [-1; 0; 0]};
  for n = [6, 9]
    rows(end+1,:) = {sprintf("Watson %d", n), @watson, zeros(n, 1)};
  endfor
  for n = [5, 6, 7, 9]
    rows(end+1,:) = {sprintf("Chebyquad %d", n), @chebyquad, (1:n)' / (n + 1)};
  endfor
  for n = [10, 30]
    rows(end+1,:) = {sprintf("Brown, almost linear %d", n), ...
                     @(x) [x(1:end-1) + sum(x) - n - 1; prod(x) - 1], ...
                     ones(n, 1) / 2};
  endfor

  k = (1:10)';
  t = k / 11;
  green = min (t, t') .* (1 - max (t, t')) / 22;
  band = toeplitz ([0, 1, 1, 1, 1, 1, 0, 0, 0, 0], [0, 1, zeros(1, 8)]);
  rows = [rows;
          {"boundary value", ...
           @(x) conv (x, [-1; 2; -1], "same") + (x + t + 1) .^ 3 / 242, ...
           t .* (t - 1);
           "integral equation", @(x) x + green * (x + t + 1) .^ 3, t .* (t - 1);
           "trigonometric", ...
           @(x) 10 - sum (cos (x)) + k .* (1 - cos (x)) - sin (x), 0.1 + 0 * k;
           "variably dimensioned", ...
           @(x) x - 1 + k * polyval ([2, 0, 1, 0], k' * (x - 1)), 1 - k / 10;
           "Broyden, tridiagonal", ...
           @(x) 1 - 2 * x .^ 2 + conv (x, [-2; 3; -1], "same"), -ones(10, 1);
           "Broyden, banded", ...
           @(x) x .* (2 + 5 * x .^ 2) + 1 - band * (x .* (1 + x)), ...
           -ones(10, 1)}];
  problems = cell2struct (rows, {"name", "f", "x1"}, 2);

endfunction

function f = wood (x)
  [a, b] = deal (x(2) - x(1) ^ 2, x(4) - x(3) ^ 2);
  f = [-200 * x(1) * a + x(1) - 1; 200 * a + 20.2 * x(2) + 19.8 * x(4) - 40;
       -180 * x(3) * b + x(3) - 1; 180 * b + 20.2 * x(4) + 19.8 * x(2) - 40];
endfunction

function f = helical_valley (x)
  turns = atan (x(2) / x(1)) / (2 * pi) + (x(1) < 0) / 2;
  f = [10 * (x(3) - 10 * turns); 10 * (hypot (x(1), x(2)) - 1); x(3)];
endfunction

## The gradient of half the sum of squares.
function f = watson (x)
  t = (1:29)' / 29;
  powers = t .^ (0:numel (x) - 1);
  slopes = (0:numel (x) - 1) .* powers ./ t;
  values = powers * x;
  last = x(2) - x(1) ^ 2 - 1;
  f = (slopes - 2 * values .* powers)' * (slopes * x - values .^ 2 - 1);
  f(1:2) += [x(1) * (1 - 2 * last); last];
endfunction

function f = chebyquad (x)
  k = (1:numel (x))';
  f = real (sum (cos (k * acos (2 * x' - 1)), 2)) / numel (x);
  f(2:2:end) += 1 ./ (k(2:2:end) .^ 2 - 1);
endfunction
