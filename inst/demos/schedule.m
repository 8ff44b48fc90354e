## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What iKM's schedule does, for three values of the tuning parameter a: the
## step that the queries take, and how many of them the iterate averages.

K = 1000;
tunings = [0.5, 1, 2];

printf ("K = %d\n%5s %8s %8s %11s %10s %18s\n", K, "a", "beta_2", "beta_K",
        "first step", "last step", "step 1/4 at k / K");
for i = 1:numel (tunings)
  schedules{i} = s = ikm_schedule (K, tunings(i));
  steps(:,i) = (1 + s.beta(2:K)) .* s.lambda(1:K-1);
  turns(i) = find (steps(:,i) < 1/4, 1) / K;
  printf ("%5g %8.0f %8.0f %11.2f %10.1e %18.2f\n", tunings(i), s.beta([2, K]),
          steps([1, end],i), turns(i));
endfor
disp ("The step starts at KM's 1/2, is halved at k/K = a/(a+1), and then dies");
disp ("away.  The iterate is a running mean of about beta_k queries, a memory");
disp ("that starts as a fair share of the run, and shortens.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 460], "defaultaxesfontsize", 14);
names = {"step", "beta"};
titles = {"The step of the queries", "The memory of the iterate"};
for i = 1:2
  ikm_plot (axes ("position", [0.5 * i - 0.41, 0.17, 0.39, 0.72]), schedules,
            "Show", names{i}, "Legend", merge (i == 2, "northeast", "off"));
  xlim ([2 / K, 1]);  # beta_1 is 0
  set (gca (), "xtick", 0.25:0.25:1);
  xlabel (sprintf ("k / K, with K = %d", K));
  title (titles{i});
endfor
