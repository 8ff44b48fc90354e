## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## iKM and "auto" against the methods that iKM's paper cites, at equal numbers
## of calls.  The rivals' constants were chosen on other problems.

horizons = [100, 300, 1000, 3000];
sigma = 0.1;
## Each method, and the power of K in its paper's bound, logarithms aside.
table = {"ikm", -1/2; "auto", NaN; "rain", -1/2; "vr-ghal", -1/2;
         "halpern-page", -1/3; "dual-ohm", -1/3; "afp", -1/4;
         "halpern-batch", -1/5; "km-decay", -1/6};
[methods, rates] = deal (table(:,1), [table{:,2}]');

## A bound is a worst case, so T turns many planes at once and the worst angle
## counts.  A row of x holds one angle's trials, each with D = 1 and this sigma.
turn = exp (1i * pi * 2 .^ (-10:0.5:0)');
x1 = ones (numel (turn), 10);
noise = @() sigma / sqrt (2) * complex (randn (size (x1)), randn (size (x1)));
worst = @(x) sqrt (max (meansq (abs (x - turn .* x), 2)));
rotation = ikm_compare (@(x) turn .* x + noise (), x1, horizons,
                        "Methods", methods, "Measure", worst, "Trials", 1,
                        "D", norm (x1(:)), "Sigma", sigma * norm (x1(:)));

logistic = ikm_compare (ikm_problem ("logistic"), horizons, "Methods", methods,
                        "Trials", 2);

printf ("The residual after %d calls, and its slope against K\n",
        horizons(end));
printf ("%-18s %7s %17s %17s\n", "", "paper's", "worst rotation", "logistic");
printf ("%-18s %7s%s\n", "", "slope", repmat ("   residual  slope", 1, 2));
for i = 1:numel (methods)
  printf ("%-18s %7s %10.1e %6.2f %10.1e %6.2f\n", rotation.labels{i},
          strrep (sprintf ("%.2f", rates(i)), "NaN", "none"),
          rotation.residual(i,end), rotation.slope(i),
          logistic.residual(i,end), logistic.slope(i));
endfor
disp ("On the worst rotation iKM ends ahead of all seven rivals, though it is");
disp ("told neither D nor sigma; \"auto\" is better still.  On logistic");
disp ("regression most rivals end ahead of iKM.  A paper's slope is that of");
disp ("a bound for large K; short runs and easy problems need not follow it.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 900], "defaultaxesfontsize", 14);
results = {rotation, logistic};
titles = {"The worst plane rotation", "Sampled logistic regression"};
limits = [2e-4, 0.5; 0.08, 1.5];
groups = [1, 2:5; 1, 6:9];  # iKM is in both rows.
for row = 1:2
  for column = 1:2
    residual = results{column}.residual(groups(row,:),:);
    place = [0.5 * column - 0.39, 1.085 - 0.5 * row, 0.36, 0.36];
    ikm_plot (axes ("position", place),
              struct ("methods", {methods(groups(row,:))}, "horizons", horizons,
                      "residual", residual, "lower", residual,
                      "upper", residual, "bound", []),
              "Slopes", "off", "Legend", {"southwest", "off"}{column});
    ylim (limits(column,:));
    title (titles{column});
  endfor
endfor
