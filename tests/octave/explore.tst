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

## What the lesson says of the window.
%!test
%! km = @(angle) nthargout (2, @drawn, "rotation", "Angle", angle)(2);
%! assert (nthargout (2, @drawn)(2) > max (km (0.05), km (0.08)));
%! kink = {"kink", "Noise", 1, "K", 1e4};
%! bent = nthargout (2, @drawn, kink{:});
%! straight = nthargout (2, @drawn, kink{:}, "Slope", 0.8);
%! assert (bent(3) > 3 * max (bent(4), straight(3)));
%! easy = nthargout (2, @drawn, "contraction");
%! assert (all (easy(1:2) < 1e-20) && easy(4) > 1e-6);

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
