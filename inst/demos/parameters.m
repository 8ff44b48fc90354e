## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Figure 1 of the paper: the sequences omega, alpha, beta and lambda for four
## values of a.  The table sets them against the paper's Lemma 1.

K = 1e6;
tunings = [0.5, 1, 2, 3];

names = {"omega", "alpha", "beta", "lambda"};
k = round (linspace (2, K, 1000))';
rho = fzero (@(rho) exp (rho) - 1 - 2 * rho, [1, 2]);
for i = 1:numel (tunings)
  a = tunings(i);
  s = ikm_schedule (K, a);
  sequences(:,i,:) = [s.omega(k + 1), s.alpha(k), s.beta(k), s.lambda(k)];
  [peak, at] = max (s.lambda);
  growth = 1 + a * log (K);
  lemma(:,i) = [min(s.alpha(2:K));
                1 - max(s.alpha);
                s.beta(2) / (K * (a + 1 / log (K)) / (1 + a));
                s.beta(K) / (K / ((1 + a) * log (K)));
                at;
                K * (a - log (2 * rho) / log (K)) / (a + 1);
                s.lambda(1) / (a * (1 + a) * log (K) ^ 2 / (K * growth ^ 2));
                peak / s.lambda(1) / growth;
                s.lambda(K) / s.lambda(1) / (growth / K)];
endfor
clear s;

entries = {"(a) the least alpha after step 1", "%9.3f";
           "    1 - the largest alpha",        "%9.1e";
           "(b) beta_2 / its order",           "%9.3f";
           "    beta_K / its order",           "%9.3f";
           "(c) the step where lambda peaks",  "%9.0f";
           "    the lemma's formula for it",   "%9.0f";
           "    lambda_1 / its order",         "%9.3f";
           "    the peak / its order",         "%9.3f";
           "    lambda_K / its order",         "%9.3f"};
printf ("Lemma 1 for K = %d\n%-33s%s\n", K, "a", sprintf ("%9g", tunings));
for i = 1:rows (entries)
  printf ("%-33s%s\n", entries{i,1}, sprintf (entries{i,2}, lemma(i,:)));
endfor
disp ("Alpha rises from 1/2 towards 1, beta falls, and lambda has one peak.");
disp ("Each ratio to the lemma's order changes little with a.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 760], "defaultaxesfontsize", 14);
colors = [30, 40, 100; 175, 50, 200; 0, 135, 145; 110, 75, 60] / 255;
for j = 1:4
  axes ("position", [0.125 + 0.49 * (mod (j, 2) == 0), 0.6 - 0.49 * (j > 2), ...
                     0.37, 0.37], "box", "on", "xlim", [-0.02, 1],
        "yscale", merge (any (j == [1, 4]), "log", "linear"));
  for i = 1:numel (tunings)
    h(i) = line (k / K, sequences(:,i,j), "color", colors(i,:),
                 "linewidth", 2.5, "linestyle", {"-", "--", "-.", ":"}{i});
  endfor
  if (any (j == [2, 3]))
    ## The first alpha and the first beta are 0.
    line (1 / K, 0, "color", "k", "marker", "o", "markerfacecolor", "k",
          "markersize", 5);
    ylim ([-0.04, 1.04] * max (sequences(:,:,j)(:)));
  endif
  xlabel ("k / K");
  ylabel (["\\", names{j}, "_k"]);
  if (j == 1)
    legend (h, strsplit (sprintf ("a = %g,", tunings)(1:end-1), ","),
            "location", "southwest");
    legend ("boxoff");
  endif
endfor
