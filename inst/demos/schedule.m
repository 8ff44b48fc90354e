## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The softplus schedule for four values of the tuning parameter a.

K = 1e6;
tunings = [0.5, 1, 2, 3];

printf ("%5s %10s %10s %12s %14s %8s %10s\n", "a", "beta_2", "beta_K",
        "max lambda", "peak at k / K", "a/(a+1)", "last step");
for i = 1:numel (tunings)
  a = tunings(i);
  schedules{i} = s = ikm_schedule (K, a);
  [highest, k] = max (s.lambda);
  peaks(i) = k / K;
  steps(:,i) = (1 + s.beta([2, K])) .* s.lambda([1, K-1]);
  printf ("%5g %10.0f %10.0f %12.2e %14.3f %8.3f %10.1e\n", a, s.beta([2, K]),
          highest, peaks(i), a / (a + 1), steps(2,i));
endfor
disp ("omega falls along a line until k/K = a/(a+1), and lambda peaks just");
disp ("before.  beta is of the order of K and falls; alpha stays below 1.  So");
disp ("T is called far ahead of the iterate, and each answer gets a tiny");
disp ("weight lambda.  Their product is the step that the calls take: it");
disp ("starts at KM's 1/2, and dies away after the turn.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1200, 680], "defaultaxesfontsize", 14);
names = {"omega", "alpha", "beta", "lambda", "step"};
places = [0.105, 0.61, 0.2; 0.42, 0.61, 0.2; 0.78, 0.61, 0.2;
          0.105, 0.11, 0.2; 0.42, 0.11, 0.56];
for i = 1:5
  ikm_plot (axes ("position", [places(i,:), 0.36]), schedules, "Show", names{i},
            "Legend", merge (i == 5, "southwest", "off"));
  set (gca (), "xtick", 0:0.5:1);
endfor
ylim ([0, 0.55]);
