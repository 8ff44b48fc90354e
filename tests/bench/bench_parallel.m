## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints what UseParallel gains: the median of ROUNDS runs each way, in turn.
## SCALE multiplies the horizons of the comparisons.  PARTS picks the tables.

function bench_parallel (rounds = 1, scale = 1,
                         parts = {"overhead", "solve", "compare"})

  warning ("error", "ikm:serial-run", "local");
  for part = cellstr (parts)
    feval (["report_", part{1}], rounds, scale);
  endfor

endfunction

## A run of two calls shows the start.  A longer one adds 200 rounds of two.
function report_overhead (rounds, ~)

  seconds = zeros (rounds, 2);
  for i = 1:numel (seconds)
    started = tic ();
    ikm_solve (@cos, 1, merge (i > rounds, 202, 2), "BatchSize", 2,
               "UseParallel", true, "Workers", 2, "Display", "off");
    seconds(i) = toc (started);
  endfor
  seconds = median (seconds, 1);
  printf ("Two workers start and end in %.2f s; a round takes %.1f ms\n",
          seconds(1), 1000 * diff (seconds) / 200);

endfunction

function report_solve (rounds, ~)

  cases = {"auto, 0.2 s", 0.2, {100, "Method", "auto"};
           "auto, 0.02 s", 0.02, {500, "Method", "auto"};
           "iKM, BatchSize 8, 0.2 s", 0.2, {13, "BatchSize", 8};
           "iKM, BatchSize 8, 0.02 s", 0.02, {63, "BatchSize", 8}};
  print_head ("Runs of ikm_solve whose calls take a fixed time");
  for row = cases'
    [name, delay, args] = row{:};
    T = @(x) slow_simulator (x, delay);
    print_row (name, rounds,
               @(parallel) ikm_solve (T, [0; 0], args{:}, "Display", "off",
                                      "UseParallel", parallel));
  endfor

endfunction

function y = slow_simulator (x, delay)
  started = tic ();
  y = x / 2 + [1; 2] + 0.1 * randn (2, 1);
  while (toc (started) < delay)
  endwhile
endfunction

function report_compare (rounds, scale)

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

  print_head ("10 trials of 2 methods");
  for row = cases'
    [name, p, methods, horizons] = row{:};
    args = {p, ceil(scale * horizons), "Methods", methods, "Display", "off"};
    run = @(parallel) ikm_compare (args{:}, "UseParallel", parallel);
    results = print_row (name, rounds, run);
    assert (results{:});
  endfor

endfunction

function print_head (title)
  printf ("\n%s, on %d cores, in seconds\n", title, nproc ("current"));
  printf ("%-26s %8s %8s %8s\n", "problem", "serial", "parallel", "speed-up");
endfunction

## RESULTS are those of RUN, serial and parallel.
function results = print_row (name, rounds, run)
  seconds = zeros (rounds, 2);
  for round = 1:rounds
    for way = 1:2
      started = tic ();
      results{way} = run (way == 2);
      seconds(round,way) = toc (started);
    endfor
  endfor
  seconds = median (seconds, 1);
  printf ("%-26s %8.1f %8.1f %8.2f\n", name, seconds, seconds(1) / seconds(2));
endfunction
