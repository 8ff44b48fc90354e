## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## An image is reconstructed from its sums along parallel lines, taken from many
## angles.  The objective is the mean squared misfit over the angles, plus the
## total variation.  Each call of T looks at only one angle, drawn at random.

n = 32;
angles = 24;
weight = 0.01;
horizons = [300, 1000, 3000, 10000];

[u, v] = meshgrid (linspace (-1, 1, n));
disc = @(u0, v0, radius) hypot (u - u0, v - v0) < radius;
truth = (0.5 * disc (0, 0, 0.9) + 0.5 * disc (-0.3, -0.3, 0.3)
         - 0.4 * (abs (u - 0.35) < 0.2 & abs (v - 0.15) < 0.35)
         + 0.3 * disc (-0.3, 0.45, 0.15));
randn ("state", 1);
for j = 1:angles
  t = pi * j / angles;
  lines = round ((u(:) * cos (t) + v(:) * sin (t)) * (n - 1) / 2) + n;
  A{j} = sparse (lines, 1:n^2, 1 / sqrt (n), 2 * n, n ^ 2);
  At{j} = A{j}';
  b{j} = A{j} * truth(:) + 0.1 * randn (2 * n, 1);
endfor
[all_A, all_b] = deal (vertcat (A{:}), vertcat (b{:}));
all_At = all_A';

## The differences of an image, down and across, and their adjoint.
D = {@(x) cat(3, x([2:n, n],:) - x, x(:,[2:n, n]) - x), ...
     @(y) -diff([zeros(1, n); y(1:n-1,:,1); zeros(1, n)], 1, 1) ...
          - diff([zeros(n, 1), y(:,1:n-1,2), zeros(n, 1)], 1, 2)};
objective = @(x) (sumsq (all_A * x(:) - all_b) / (2 * angles)
                  + weight * sum (sqrt (sumsq (D{1} (x), 3))(:)));
exact = @(x) reshape (all_At * (all_A * x(:) - all_b), n, n) / angles;
one_angle = @(x, j) reshape (At{j} * (A{j} * x(:) - b{j}), n, n);
sampled = @(x) one_angle (x, ceil (angles * rand ()));
## This L holds for each angle, and so also for their mean.
L = full (max (sum (all_A .^ 2, 2)));
parts = {L, [], ikm_prox("group", weight, 3), D, zeros(n)};
[T, solution, start] = ikm_operator ("condat-vu", exact, parts{:});
noisy = ikm_operator ("condat-vu", sampled, parts{:});

best = solution (ikm_solve (T, start, 3000, "Method", "picard"));
methods = {"km"; "km-average"; "ikm"; "auto"};
labels = {"KM"; "averaged KM"; "iKM"; "auto"};
for i = 1:4
  for j = 1:numel (horizons)
    rand ("state", j);
    pictures{i} = solution (ikm_solve (noisy, start, horizons(j),
                                       "Method", methods{i}));
    excess(i,j) = objective (pictures{i}) / objective (best) - 1;
  endfor
endfor

printf ("%d pixels, %d angles.  The objective, in percent above its minimum:\n",
        n ^ 2, angles);
printf ("%-12s%s\n", "K", sprintf (" %8d", horizons));
for i = 1:4
  printf ("%-12s%s\n", labels{i}, sprintf (" %8.3f", 100 * excess(i,:)));
endfor
[~, order] = sort (excess(:,end));
printf ("At K = %d the order, from best to worst, is: %s.\n", horizons(end),
        strjoin (labels(order), ", "));

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 500], "defaultaxesfontsize", 14);
ikm_plot (axes ("position", [0.67, 0.16, 0.32, 0.76]),
          struct ("methods", {methods}, "horizons", horizons,
                  "residual", excess, "lower", excess, "upper", excess,
                  "bound", []), "Slopes", "off", "Legend", "southwest");
xlabel ("calls of T");
ylabel ("objective / minimum - 1");
shown = [{truth, best}, pictures];
titles = [{"true image"; "minimum"}; labels];
for i = 1:6
  axes ("position", [0.005 + 0.185 * floor((i - 1) / 2), ...
                     0.03 + 0.49 * mod(i, 2), 0.18, 0.39]);
  imagesc (shown{i}, [0, 1]);
  axis ("image", "off");
  title (titles{i});
endfor
colormap (gray (256));
