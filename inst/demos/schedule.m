## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The softplus schedule for four values of the tuning parameter a.

K = 1e6;
tunings = [0.5, 1, 2, 3];

printf ("%5s %10s %10s %12s %14s %9s\n", "a", "beta_2", "beta_K", "max lambda",
        "peak at k / K", "a/(a+1)");
for i = 1:numel (tunings)
  a = tunings(i);
  schedules{i} = s = ikm_schedule (K, a);
  [highest, k] = max (s.lambda);
  peaks(i) = k / K;
  printf ("%5g %10.0f %10.0f %12.2e %14.3f %9.3f\n", a, s.beta([2, K]), highest,
          peaks(i), a / (a + 1));
endfor
disp ("omega falls along a line until k/K = a/(a+1), and lambda peaks just");
disp ("before.  beta is of the order of K and falls; alpha stays below 1.  So");
disp ("T is called far ahead of the iterate, and each answer gets a tiny");
disp ("weight lambda.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 700], "defaultaxesfontsize", 14);
names = {"omega", "alpha", "beta", "lambda"};
for i = 1:4
  corner = [0.135 + 0.495 * mod(i - 1, 2), 0.11 + 0.49 * (i < 3)];
  ikm_plot (axes ("position", [corner, 0.34, 0.36]), schedules, "Show",
            names{i},
            "Legend", merge (i == 1, "northeast", "off"));
endfor
