## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## KM and iKM on a noisy plane rotation, with sliders.  These need the qt
## toolkit, which "octave --gui" and "octave" have, and "octave-cli" has not.

## Each row: name, least, first and greatest value.
controls = {"angle", 0.003, 0.3, pi; "sigma", 1e-4, 0.1, 1;
            "K", 10, 1000, 1e4;      "a", 0.03, 1, 10};

## The settings v are [angle, sigma, K, a], and the plane is the complex one.
randn ("state", 1);
noise = randn (controls{3,4}, 2) * [1; 1i] / sqrt (2);
solve = @(v, varargin) ...
  nthargout (4, @ikm_solve, @(x, k) exp (1i * v(1)) * x + v(2) * noise(k), 1,
             v(3), "PassIteration", true, "Exact", @(x) exp (1i * v(1)) * x,
             "History", round (v(3) .^ (0:0.002:1)), varargin{:});
runs = {@(v) solve(v, "Tuning", v(4)), @(v) solve(v, "Method", "km")};

outputs = cellfun (@(run) run ([controls{:,3}]), runs, "UniformOutput", false);
residuals = cellfun (@(output) output.history.residual(end), outputs);
printf ("angle = %g, sigma = %g, K = %d, a = %g\n", controls{:,3});
printf ("final true residual: iKM %.2e, KM %.2e\n", residuals);
disp ("iKM ends well below KM here.  Lower the noise and widen the angle, and");
disp ("KM wins.  Change K, and the whole of iKM's path changes: it plans for");
disp ("K.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
window = figure ("position", [100, 100, 960, 640], "defaultaxesfontsize", 14,
                 "defaultaxeslooseinset", [0.1, 0.13, 0.02, 0.08],
                 "name", "ikm explore");
if (! (strcmp (graphics_toolkit (), "qt")
       && strcmp (get (window, "visible"), "on")))
  disp ("The sliders need a display and the qt toolkit; this is a still");
  disp ("picture.");
  ikm_plot (outputs, "Slopes", "off");
  return;
endif
curves = ikm_plot (axes ("outerposition", [0, 0.27, 1, 0.73]), outputs,
                   "Slopes", "off");
axis ([1, 1e4, 1e-6, 10]);
for i = 1:rows (controls)
  height = 0.25 - 0.055 * i;
  captions(i) = uicontrol ("style", "text", "units", "normalized",
                           "fontsize", 14, "backgroundcolor", "w",
                           "position", [0.02, height, 0.22, 0.045]);
  sliders(i) = uicontrol ("style", "slider", "units", "normalized",
                          "position", [0.26, height, 0.7, 0.045],
                          "tag", controls{i,1}, "min", log (controls{i,2}),
                          "max", log (controls{i,4}),
                          "value", log (controls{i,3}));
endfor

admissible = @(v) [v(1), v(2), round(v(3)), ...
                   min(v(4), round (v(3)) / log2 (round (v(3))) - 1)];
show_run = @(curve, output) set (curve, "xdata", output.history.funcCount,
                                 "ydata", output.history.residual);
show_value = @(v, i) set (captions(i), "string",
                          sprintf ("%s = %.5g", controls{i,1}, v(i)));
actions = {@(v) show_run(curves(1), runs{1} (v)), ...
           @(v) show_run(curves(2), runs{2} (v)), ...
           @(v) arrayfun(@(i) show_value (v, i), 1:4)};
settings = @() admissible (exp (cell2mat (get (sliders, "value"))));
redraw = @(varargin) cellfun (@(action) action (settings ()), actions);
set (sliders, "callback", redraw);
redraw ();
