## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What ikm_explore draws, read back from its lines.  Its controls are tested in
## tests/e2e/graphics.bats.

## The last point and residual of each method, and the whole curves.
%!function [points, residuals, curves] = drawn (varargin)
%!  window = ikm_explore (varargin{:});
%!  closer = onCleanup (@() close (window));
%!  methods = {"picard", "km", "km-average", "ikm"};
%!  for i = 1:4
%!    path = get (findobj (window, "tag", ["path ", methods{i}]),
%!                {"xdata", "ydata", "zdata"});
%!    points(:,i) = vertcat (path{:})(:,end);
%!    curves(i,:) = get (findobj (window, "tag", ["residual ", methods{i}]),
%!                       "ydata");
%!  endfor
%!  residuals = curves(:,end)';
%!endfunction

## The window solves for whole runs at once.  They are those of ikm_solve, with
## the same noise for every method, map, sigma and K.
%!test
%! randn ("state", 1);
%! noise = randn (3, 1000);
%! cases = {"rotation", "Angle", 0.2, 0.1, 1000, ...
%!          ikm_problem("rotation", "Angle", 0.2).T, [1; 0];
%!          "cone", "Angle", 0.1, 0.01, 316, ...
%!          ikm_problem("cone", "Horizon", 100).T, [1; 0; 0];
%!          "kink", "Slope", -0.8, 1, 1000, @(x) 0.8 * abs (x), 1;
%!          "kink", "Slope", 0.3, 0.5, 125, @(x) max (0.8 * x, 0.3 * x), 1;
%!          "contraction", "Factor", 0.9, 0, 100, @(x) 0.9 * x, 1};
%! options = {{"Method", "picard"}, {"Method", "km"}, ...
%!            {"Method", "km", "Average", true}, {"Tuning", 2}};
%! for row = cases'
%!   [map, name, value, sigma, K, T, x1] = row{:};
%!   n = numel (x1);
%!   [points, residuals] = drawn (map, name, value, "Noise", sigma, "K", K,
%!                                "Tuning", 2);
%!   for i = 1:4
%!     run = quiet_solve (@(x, k) T (x) + sigma / sqrt (n) * noise(1:n,k), x1,
%!                        K, "PassIteration", true, "Exact", T, options{i}{:});
%!     assert (points(end-n+1:end,i), run.x, -1e-8);
%!     assert (residuals(i), run.residual, -1e-8);
%!   endfor
%! endfor

## Without the pull, the queries take plain KM steps.
%!test
%! window = ikm_explore ("rotation", "Angle", 0.2, "K", 100, "Noise", 0.1,
%!                       "Pull", false, "Seed", 5);
%! closer = onCleanup (@() close (window));
%! last = @(tag) [1, 1i] * cell2mat (get (findobj (window, "tag", tag),
%!                                        {"xdata", "ydata"})')(:,end);
%! randn ("state", 5);
%! noise = 0.1 / sqrt (2) * [1, 1i, 0] * randn (3, 100);
%! s = ikm_schedule (100);
%! x = z = 1;
%! for k = 2:100
%!   z += (1 + s.beta(k)) * s.lambda(k-1) * (exp (0.2i) * z + noise(k-1) - z);
%!   x += (z - x) / (1 + s.beta(k));
%! endfor
%! assert ([last("path ikm"), last("path queries")], [x, z], 1e-10);

## A rotation of one's own is drawn like the built-in one, in any form of x.
%!test
%! options = {"K", 100, "Noise", 0.1, "Pull", false};
%! [points, residuals] = drawn ("rotation", "Angle", 0.2, options{:});
%! R = [cos(0.2), -sin(0.2); sin(0.2), cos(0.2)];
%! for own = {{@(x) exp(0.2i) * x, 1}, {@(x) x * R', [1, 0]}, ...
%!            {@(x) struct("u", R * x.u), struct("u", [1; 0])}}
%!   assert (nthargout (1:2, @drawn, own{1}{:}, options{:}),
%!           {points, residuals}, 1e-9);
%! endfor

## A noisy map of one's own gets new noise from the seed, and not by chance.
%!test
%! state = rand ("state");
%! noisy = {@(x) x / 2 + rand () - 0.5, 1, "K", 100, "Exact", @(x) x / 2};
%! [points, residuals] = drawn (noisy{:});
%! assert (residuals, abs (points(2,:)) / 2, 1e-12);
%! assert (drawn (noisy{:}), points);
%! assert (all (drawn (noisy{:}, "Seed", 2)(2,:) != points(2,:)));
%! assert (rand ("state"), state);

## Plain iteration leaves the domain of this map, and KM does not.
%!test
%! [~, residuals] = drawn (@(x) 1 - 2 * log (x), 2, "K", 100);
%! assert (isnan (residuals(1)) && residuals(2) < 1e-12);
%! assert (rows (drawn (@(x) 1e4 * x, ones (5, 1), "K", 100)), 3);

%!test
%! windows = allchild (0);
%! refuses (@() ikm_explore (@cos), "invalid-call", "T, x1");
%! refuses (@() ikm_explore (@cos, NaN), "invalid-start", "NaN");
%! refuses (@() ikm_explore (@cos, 1, "Angle", 1), "unknown-option", "Angle");
%! refuses (@() ikm_explore (@(x) [x; x], 1), "wrong-size", "T");
%! assert (allchild (0), windows);

## What the lesson says of the window.
%!function residuals = final (varargin)
%!  [~, residuals] = drawn (varargin{:});
%!endfunction
%!test
%! km = @(angle) final ("rotation", "Angle", angle)(2);
%! assert (final ()(2) > max (km (0.05), km (0.08)));
%! longer = final ("cone", "K", 1e4, "Angle", 0.0316);
%! assert (all (longer(1:2) < longer(4)));
%! assert (nthargout (2, @min, final ("cone", "K", 1e4, "Angle", 0.01)), 4);
%! easy = final ("contraction");
%! assert (all (easy(1:2) < 1e-20) && easy(4) > 1e-6);
%!test
%! [pulled, loose, kink] = deal (0);
%! for seed = 1:5
%!   noisy = {"rotation", "Angle", 0.02, "Noise", 0.316, "K", 1e4, ...
%!            "Seed", seed};
%!   pulled += final (noisy{:})(4);
%!   loose += final (noisy{:}, "Pull", false)(4);
%!   kink += final ("kink", "Noise", 1, "K", 1e4, "Seed", seed);
%! endfor
%! assert (loose > 3 * pulled && kink(3) > 3 * kink(4));

## The ends of the sliders draw, and a is held to the limit of a short run.
%!test
%! state = randn ("state");
%! [~, residuals, curves] = drawn ("rotation", "Angle", pi, "K", 10,
%!                                 "Tuning", 10);
%! assert (all (curves(:) > 0) && isequal (randn ("state"), state));
%! assert (residuals(4), quiet_solve (@(x) -x, 1, 10, "Tuning",
%!                                    10 / log2 (10) - 1).residual, -1e-10);

%!test
%! refuses (@() ikm_explore ("cone", "Noise", 2), "invalid-option", "0 to 1");
%!test
%! refuses (@() ikm_explore ("kink", "K", "9"), "invalid-argument", "K must");
