## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The potential Psi of the paper's proof, along a run of iKM on a rotation.
## Each entry of x is a run of its own, as a complex number.

angle = 0.02;
K = 1000;
sigmas = [0, 0.3];
runs = 200;

turn = exp (1i * angle);
s = ikm_schedule (K);
[beta, mu, r] = deal (s.beta', s.mu', s.r');
randn ("state", 1);
for i = 1:2
  noisy = @(x) turn * x + randn (runs, 2) * [1; 1i] * sigmas(i) / sqrt (2);
  [~, ~, ~, output] = ikm_solve (noisy, ones (runs, 1), K,
                                 "KeepIterates", true);
  x = output.history.x;
  z = x + beta .* (x - x(:,[1, 1:K-1]));
  ## The point p solves p - T (p) + mu * (p - x) = 0.
  p = mu .* x ./ (1 - turn + mu);
  potentials(i,:) = meansq (mu .* (z - p), 1) + meansq (p - turn * p, 1);
  limits(i,:) = potentials(i,1) + sigmas(i) ^ 2 * cumsum ([0, r(1:K-1) .^ 2]);
  squares(i,:) = meansq (x - turn * x, 1);
endfor

shown = round (K * [1 / K, 0.2:0.2:1]);
printf ("%-34s%s\n", "step k", sprintf (" %7d", shown));
for i = 1:2
  row = @(name, values) printf ("sigma = %-3g  %-21s%s\n", sigmas(i), name,
                                sprintf (" %7.1e", values(i,shown)));
  row ("the proof's limit", limits);
  row ("mean Psi", potentials);
  row ("mean squared residual", squares);
endfor
disp ("Without noise, Psi never grows.  With noise, its mean grows by at most");
disp ("(r_k * sigma)^2 in step k.  At first the residual can be larger than");
disp ("sqrt (Psi).  The proof bounds it by (1 + 2/mu) * sqrt (Psi), and in");
disp ("the last step mu is large.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 500], "defaultaxesfontsize", 14);
titles = {"Without noise", sprintf("With noise \\sigma = %g", sigmas(2))};
for i = 1:2
  axes ("position", [0.5 * i - 0.41, 0.16, 0.38, 0.74], "box", "on",
        "yscale", "log", "xlim", [0, K], "ylim", [3e-5, 0.05]);
  h = [line(1:K, limits(i,:), "color", [0.45, 0.45, 0.45], "linestyle", "--");
       line(1:K, potentials(i,:), "color", "k");
       line(1:K, squares(i,:), "color", [0, 114, 178] / 255)];
  set (h, "linewidth", 2.5);
  xlabel ("step k");
  title (titles{i});
  if (i == 1)
    legend (h, {"the proof's limit on \\Psi", "potential \\Psi", ...
                "squared residual of x"}, "location", "northeast");
    legend ("boxoff");
  endif
endfor
