## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The paper's main result: how many noisy calls a residual of epsilon takes.
## A guarantee is about the worst map, so each row of x has a map of its own,
## and the worst row counts.  The maps are seven rotations and a kink.

sigma = 0.3;
horizons = [100, 300, 1000, 3000, 10000];

turn = exp (1.6i * 2 .^ -(0:6)');
T = @(x) [turn .* x(1:7,:); 0.8 * abs(x(8,:))];
spread = sigma / sqrt (2);
noisy = @(x) T (x) + spread * complex (randn (size (x)), randn (size (x)));
labels = {"KM"; "averaged KM"; "small-step KM"; "iKM"};
randn ("state", 1);
for j = 1:numel (horizons)
  K = horizons(j);
  ## Each column is a run of its own.  Short runs are cheap, so there are more.
  x1 = ones (8, round (4000 / sqrt (K)));
  ## No other fixed step does better on the worst rotation.
  best = min (2 / (3 * sigma * sqrt (K)), 1 / 2);
  options = {{"Method", "km"}, {"Method", "km-average"}, ...
             {"Method", "km", "Relaxation", best}, {}};
  for i = 1:4
    x = ikm_solve (noisy, x1, K, options{i}{:}, "Display", "off");
    worst(i,j) = max (sqrt (meansq (x - T (x), 2)));
  endfor
endfor
bound = ikm_bound (horizons, [], 1, sigma);

printf ("The true residual on the worst map, with sigma = %g\n", sigma);
printf ("%-14s%s\n", "K", sprintf (" %7d", horizons));
for i = 1:4
  printf ("%-14s%s\n", labels{i}, sprintf (" %7.4f", worst(i,:)));
endfor
printf ("%-14s%s\n", "iKM bound", sprintf (" %7.4f", bound));
## Small-step KM needs about sigma^2 / epsilon^4 calls on the worst rotation.
epsilons = 10 .^ -(1:0.5:4);
needed = sigma ^ 2 ./ epsilons .^ 4;
longer = round (logspace (2, 12, 41));
needed(2,:) = exp (interp1 (log (ikm_bound (longer, [], 1, sigma)),
                            log (longer), log (epsilons)));
printf ("The calls that the theory asks for\n%-14s%s\n", "epsilon",
        sprintf (" %7.0e", epsilons));
printf ("%-14s%s\n", labels{3}, sprintf (" %7.0e", needed(1,:)), "iKM bound",
        sprintf (" %7.0e", needed(2,:)));
disp ("One more digit costs small-step KM 10000 times the calls.  It costs");
disp ("iKM 100 times the calls, and somewhat more for the factor log (K).");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 520], "defaultaxesfontsize", 14,
        "defaulttextfontsize", 14);
measured = ikm_plot (axes ("position", [0.09, 0.16, 0.39, 0.74]),
                     struct ("methods", {labels}, "horizons", horizons,
                             "residual", worst, "lower", worst, "upper", worst,
                             "bound", []),
                     "Slopes", "off", "Legend", "southeast");
set (measured, {"xdata", "ydata"}, get (measured, {"ydata", "xdata"}));
ticks = [0.01, 0.03, 0.1, 0.3];
set (gca (), "xdir", "reverse", "xlim", [0.005, 0.5], "ylim", [50, 2e4],
     "xtick", ticks, "xticklabel", strsplit (num2str (ticks)));
xlabel ("true residual \\epsilon on the worst map");
ylabel ("calls of T");
title (sprintf ("Measured, with noise \\sigma = %g", sigma));

axes ("position", [0.59, 0.16, 0.38, 0.74], "xscale", "log", "yscale", "log",
      "xdir", "reverse", "xlim", epsilons([end, 1]), "ylim", [1e2, 1e15],
      "ytick", 10 .^ (3:3:15), "yminortick", "off", "box", "on",
      "yticklabel", {"10^3", "10^6", "10^9", "10^{12}", "10^{15}"});
for i = 1:2
  line (epsilons, needed(i,:), "color", get (measured(i+2), "color"),
        "linestyle", {"--", "-"}{i}, "linewidth", 3);
endfor
text (8e-4, 4e12, "small-step KM: 1/\\epsilon^4", "horizontalalignment",
      "right");
text (5e-3, 3e5, "iKM's bound: about 1/\\epsilon^2");
xlabel ("true residual \\epsilon");
ylabel ("calls of T");
title ("In theory");
