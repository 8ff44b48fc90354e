## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Plain iteration, KM and iKM on a rotation of the plane about its fixed point
## 0.  iKM's step k is
##   y_k = x_k + alpha_k (x_k - x_{k-1}),  z_k = x_k + beta_k (x_k - x_{k-1}),
##   x_{k+1} = (1 - lambda_k) y_k + lambda_k T (z_k).

angle = 0.15;
K = 300;
step = 40;  # the k that the still picture shows

p = ikm_problem ("rotation", "Angle", angle);
names = {"plain iteration", "KM", "iKM"};
options = {{"Method", "picard"}, {"Method", "km"}, {}};
printf ("%-16s %16s %10s\n", "", "distance from 0", "residual");
for i = 1:3
  [x, residuals(i), ~, outputs{i}] = ikm_solve (p.T, p.x1, K, options{i}{:},
                                                "KeepIterates", true);
  points{i} = outputs{i}.history.x;
  distances(i) = norm (x);
  printf ("%-16s %16.4f %10.2e\n", names{i}, distances(i), residuals(i));
endfor

## From here on a point of the plane is a complex number.
s = ikm_schedule (K);
x = [1, 1i] * points{3};
moves = [0, diff(x)];
y = x + s.alpha' .* moves;
z = x + s.beta' .* moves;
Tz = exp (1i * angle) * z;
printf ("At k = %d, y_k is %.2f steps ahead of x_k, and z_k is %.0f steps.\n",
        step, s.alpha(step), s.beta(step));
disp ("Plain iteration circles for ever.  KM cuts each chord in half, and");
disp ("spirals in slowly.  iKM calls T far ahead, at z_k.  These queries");
disp ("reach the middle in about one turn, and x_k cuts across to it.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
window = figure ("position", [100, 100, 1100, 400], "defaultaxesfontsize", 14,
                 "defaulttextfontsize", 15, "defaultlinemarkersize", 5,
                 "defaulttexthorizontalalignment", "center");
titles = {"plain iteration (rim) and KM", "iKM, and its queries (pale)", ...
          "iKM's step, magnified"};
for i = 1:3
  panels(i) = axes ("position", [i / 3 - 0.325, 0.02, 0.317, 0.87]);
endfor
trails = [ikm_plot(panels(1), outputs(1:2), "Show", "path",
                   "Labels", names(1:2), "Legend", "off");
          ikm_plot(panels(2), outputs{3}, "Show", "path", "Legend", "off")];
set (trails, {"linestyle", "linewidth"}, {"-", 1.5; "-", 2.5; "-", 3.5});
blue = get (trails(3), "color");
trails(4) = line (panels(2), 0, 0, "color", (blue + 1) / 2, "linewidth", 1.5,
                  "marker", "none");
for i = 1:3
  set (panels(i), "xlim", [-1.1, 1.1], "ylim", [-1.1, 1.1], "xtick", [],
       "ytick", [], "box", "on", "dataaspectratio", [1, 1, 1]);
  set ([get(panels(i), {"xlabel", "ylabel"}){:}], "string", "");
  title (panels(i), titles{i}, "fontsize", 14);
endfor
for i = 1:2
  line (panels(i), 0, 0, "color", "k", "marker", "+", "markersize", 8);
endfor
## Late in the run x_k, z_k and T z_k all but meet, so a key names them.
faces = {blue, "k", "w"};
for i = 1:3
  pen = {"color", "k", "marker", "o", "markerfacecolor", faces{i}};
  line (panels(2), 0.6 * i - 1.35, -0.92, pen{:});
  text (panels(2), 0.6 * i - 1.28, -0.92, {"x_k", "z_k", "T z_k"}{i},
        "horizontalalignment", "left");
  marks(i,1) = line (panels(2), 0, 0, pen{:});
endfor
marks(4) = line (panels(3), 0, 0, "color", "k", "linewidth", 1.5,
                 "marker", "none");
marks(5) = line (panels(3), 0, 0, "color", blue, "marker", "o",
                 "markerfacecolor", blue, "linestyle", "none");
words = {"x_{k-1}", "x_k", "y_k", "x_{k+1}", "to z_k", "to T z_k"};
for i = 1:numel (words)
  tags(i) = text (panels(3), 0, 0, words{i});
endfor
counter = text (panels(3), -0.72, -0.92, "");

## The magnifier turns the last step to the right, and stretches the rest up.
stretch = @(w) 0.5 * real (w) - 0.35 + 4i * abs (imag (w));
zoomed = @(k, w) stretch ((w - x(k)) / moves(k));
near = @(k) zoomed (k, [x(k-1:k), y(k), x(k+1)]);
heading = @(k) sign (zoomed (k, Tz(k)) - near (k)(3));
ray = @(k) near (k)(3) + 0.75 * heading (k);
curves = @(k) {[1, 1i] * points{1}(:,1:k); [1, 1i] * points{2}(:,1:k); x(1:k);
               z(1:k); x(k); z(k); Tz(k);
               [near(k)(1), 1, NaN, near(k)(3), ray(k)]; near(k)};
beside = @(k) merge (real (heading (k)) > 0, 1i, -1i) * heading (k);
oval = @(w) 0.26 * real (w) + 0.17i * imag (w) + 0.05i;
ray_label = @(k) complex (min (real (ray (k)) + 0.2 * imag (heading (k)), 0.78),
                          imag (ray (k)) + 0.16);
places = @(k) [near(k)(1:3) - 0.16i, near(k)(4) + oval(beside (k)), ...
               0.8 - 0.16i, ray_label(k)];
split = @(w) {real(w), imag(w)};
actions = {@(k) set([trails; marks], {"xdata", "ydata"},
                    vertcat (cellfun (split, curves (k),
                                      "UniformOutput", false){:})), ...
           @(k) set(tags, {"position"},
                    num2cell ([real(places (k)); imag(places (k))]', 2)), ...
           @(k) set(counter, "string", sprintf ("k = %d", k))};
show_frame = @(k) cellfun (@(action) action (k), actions);

## ikm_demo makes its "gif" from these frames.
frames = [8:6:110, 119:20:K-1];
if (strcmp (get (window, "visible"), "on"))
  for k = frames
    show_frame (k);
    pause (0.1);
  endfor
endif
## The still picture has whole paths, and one step picked out.
show_frame (step);
set (trails, {"xdata", "ydata"},
     vertcat (cellfun (split, curves (K - 1)(1:4), "UniformOutput", false){:}));
