## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints what UseParallel gains: the median of ROUNDS runs each way, in turn.
## SCALE multiplies the horizons.

function bench_parallel (rounds = 1, scale = 1)

  A = gallery ("poisson", 100) + speye (1e4);
  B = toeplitz (1:200) / 4e4;
  solve = struct ("T", @(x) A \ x, "oracle", @(x) A \ x + randn (1e4, 1),
                  "x1", ones (1e4, 1));
  product = struct ("T", @(X) B * X, "oracle", @(X) B * X + randn (200),
                    "x1", ones (200));
  two = {"ikm", "km"};
  cases = {"rotation, short", ikm_problem("rotation"), two, 1000;
           "rotation", ikm_problem("rotation"), two, 1e5;
           "lasso, with a rival", ikm_problem("lasso"), {"ikm", "rain"}, ...
           [1000, 3000, 10000];
           "sparse solve, order 10000", solve, two, 60;
           "dense product, order 200", product, two, 1000};

  printf ("10 trials of 2 methods on %d cores, in seconds\n",
          nproc ("current"));
  printf ("%-26s %8s %8s %8s\n", "problem", "serial", "parallel", "speed-up");
  for row = cases'
    [name, p, methods, horizons] = row{:};
    args = {p, ceil(scale * horizons), "Methods", methods, "Display", "off"};
    seconds = zeros (rounds, 2);
    for round = 1:rounds
      [seconds(round,1), serial] = timed (args, false);
      [seconds(round,2), parallel] = timed (args, true);
      assert (parallel, serial);
    endfor
    seconds = median (seconds, 1);
    printf ("%-26s %8.1f %8.1f %8.2f\n", name, seconds,
            seconds(1) / seconds(2));
  endfor

endfunction

function [seconds, results] = timed (args, parallel)
  warning ("error", "ikm:serial-run", "local");
  warning ("error", "ikm:no-parallel", "local");
  started = tic ();
  results = ikm_compare (args{:}, "UseParallel", parallel);
  seconds = toc (started);
endfunction
