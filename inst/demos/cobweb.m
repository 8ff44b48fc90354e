## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Plain, KM and iKM steps on a scalar map that overshoots its fixed point.

T = @cos;
x1 = 0;
K = 20;

labels = {"plain iteration", "KM", "iKM"};
options = {{"Method", "picard"}, {"Method", "km"}, ...
           {"Method", "ikm"}};
printf ("%-16s %10s %10s   after %d calls\n", "", "x", "residual", K);
for i = 1:3
  [x(i), residuals(i)] = ikm_solve (T, x1, K, options{i}{:});
  printf ("%-16s %10.6f %10.1e\n", labels{i}, x(i), residuals(i));
endfor
disp ("Plain steps overshoot, and wind in slowly.  KM goes half of the way,");
disp ("which cancels the overshoot.  iKM's calls, the web, run ahead, and");
disp ("its iterates, the dots, creep after them.  Here inertia only costs.");

if (isempty (available_graphics_toolkits ()))
  return;
endif
figure ("position", [100, 100, 1100, 420], "defaultaxesfontsize", 14);
for i = 1:3
  axes ("position", [0.31 * i - 0.23, 0.17, 0.29, 0.71]);
  ikm_cobweb (T, x1, K, options{i}{:});
  title (labels{i});
  set (gca (), "xtick", 0:0.5:1, "ytick", 0:0.5:1);
  if (i > 1)
    set (gca (), "yticklabel", []);
    ylabel ("");
  endif
endfor
