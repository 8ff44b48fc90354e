## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints the cost of ikm_solve beside its yardsticks.  PARTS picks among the
## sections.

function bench_speed (parts = {"iterations", "bandwidth", "short", ...
                               "schedule", "auto", "noise_steps", "struct", ...
                               "blas", "threads", "memory"})

  randn ("state", 1);
  rand ("state", 1);
  warning ("off", "ikm:unsolved", "local");
  warning ("off", "ikm:diverging", "local");
  printf ("Octave %s, %d cores, %s\n", version (), nproc (), version ("-blas"));
  for part = cellstr (parts)
    printf ("\n");
    feval (["bench_", part{1}]);
    fflush (stdout);
  endfor

endfunction

function bench_iterations ()
  printf ("Microseconds for each iteration.\n");
  printf ("%-15s %8s %9s %9s %9s %9s %7s %6s %6s\n", "T", "n", "floor", "solve",
          "loop", "in place", "solve/", "loop/", "in pl./");
  printf ("%72s %6s %6s\n", "floor", "solve", "solve");
  schedule = ikm_schedule (1e6);
  schedule.momentum = schedule.u .* schedule.beta;
  row = @(varargin) iteration_row (schedule, varargin{:});
  for n = 10 .^ (1:7)
    row ("-x", @(x) -x, randn (n, 1));
  endfor
  for n = [10, 1e3, 1e5, 1e7]
    row ("-x, single", @(x) -x, randn (n, 1, "single"));
  endfor
  for n = [10, 1e3, 1e5, 1e6]
    row ("-x, complex", @(x) -x, complex (randn (n, 1), 1));
  endfor
  for n = [10, 100, 1000]
    [Q, ~] = qr (randn (n));
    row ("dense product", @(x) Q * x, randn (n, 1));
  endfor
  for n = [10, 1e3, 1e5, 1e6]
    S = spdiags (ones (n, 1) * [1, -1, 1] / 3, -1:1, n, n);
    row ("sparse product", @(x) S * x, randn (n, 1));
  endfor
  for n = [10, 1e3, 1e5, 1e6]
    row ("noisy oracle", @(x) 0.1 * randn (n, 1) - x, randn (n, 1));
  endfor
endfunction

function iteration_row (schedule, name, T, x)
  tasks = {@(K) bare_calls(T, x, K), @(K) ikm_solve(T, x, K), ...
           @(K) octave_loop(T, x, K, schedule), ...
           @(K) octave_loop_in_place(T, x, K, schedule)};
  if (numel (x) > 1e6)
    t = 1e6 * median_times (tasks, 4, 3);
  else
    t = 1e6 * median_times (tasks, merge (strcmp (name, "-x"), 100, 20));
  endif
  printf ("%-15s %8d %9.2f %9.2f %9.2f %9.2f %7.2f %6.2f %6.2f\n", name,
          numel (x), t, t(2) / t(1), t(3:4) / t(2));
  fflush (stdout);
endfunction

function bench_bandwidth ()
  printf ("GB/s.\n");
  printf ("%10s %8s %8s %11s\n", "n", "pass", "triad", "pass/triad");
  for n = [1e6, 3e6, 1e7, 3e7]
    [pass, triad] = stream_rates (n);
    printf ("%10d %8.1f %8.1f %11.2f\n", n, pass / 1e9, triad / 1e9,
            pass / triad);
  endfor
endfunction

function bench_short ()
  T = @(x) -x;
  x = randn (10, 1);
  t = 1e6 * median_times ({@(count) bare_calls(T, x, count), ...
                           @(count) short_runs(T, x, count)});
  printf ("A whole call with K = 2 and n = 10, from an Octave loop: %.2f us,\n",
          t(2));
  printf ("which is %.1f bare calls of T.\n", t(2) / t(1));
endfunction

function short_runs (T, x, count)
  for i = 1:count
    y = ikm_solve (T, x, 2);
  endfor
endfunction

function bench_schedule ()
  makers = {@ikm_schedule, @octave_schedule};
  for round = 1:3
    for i = 1:2
      start = tic ();
      makers{i} (1e7, 1);
      times(round,i) = toc (start);
    endfor
  endfor
  t = median (times);
  printf ("ikm_schedule (1e7): %.3f s, and vectorised Octave %.3f s,\n", t);
  printf ("which is %.1f times as long.\n", t(2) / t(1));
endfunction

## -x is solved at once, so these use a map as cheap that never is: a rotation
## of every entry, for at most 2000 calls in a run.
function bench_auto ()
  printf ("Microseconds for each \"auto\" iteration.\n");
  printf ("%-14s %8s %10s %10s %11s\n", "T", "n", "floor", "auto",
          "auto/floor");
  for n = [10, 40, 100, 1e3, 1e4, 1e5]
    phases = exp (1i * logspace (-6, 0, n / 2)');
    auto_row ("phases .* x", @(x) phases .* x, complex (ones (n / 2, 1), 1), n);
  endfor
  ## A slow projected gradient step, on which the steps are those of BFGS.
  for n = [100, 1e3, 1e4, 1e5]
    rates = 1 - logspace (-6, 0, n)';
    pull = (1 - rates) .* randn (n, 1);
    auto_row ("projected step", @(x) max (rates .* x + pull, -1), 0 * pull, n);
  endfor
endfunction

function bench_noise_steps ()
  printf ("Microseconds for each call of \"auto\" under noise.\n");
  printf ("%-14s %8s %10s %10s %11s\n", "T", "n", "floor", "auto",
          "auto/floor");
  for n = [1, 10, 100, 1e3, 1e4]
    auto_row ("noise - x / 2", @(x) 0.1 * randn (n, 1) - x / 2, ones (n, 1), n,
              1e4);
  endfor
endfunction

function bench_struct ()
  printf ("Microseconds for each iteration on a struct of two arrays.\n");
  printf ("%8s %10s %10s %12s\n", "n", "floor", "solve", "solve/floor");
  T = @(s) struct ("a", -s.a, "b", -s.b);
  for n = [10, 1e3, 1e5]
    s = struct ("a", ones (n / 2, 1), "b", ones (n / 2, 1));
    t = 1e6 * median_times ({@(K) bare_calls(T, s, K), @(K) ikm_solve(T, s, K)},
                            100);
    printf ("%8d %10.2f %10.2f %12.2f\n", n, t, t(2) / t(1));
  endfor
endfunction

function auto_row (name, T, x, n, calls = min (2000, 2e7 / n))
  run = @(K) ikm_solve (T, x, K, "Method", "auto", "TolFun", 0, "Memory", 40,
                        "Display", "off");
  [~, ~, ~, output] = run (calls);
  K = output.funcCount;
  t = 1e6 / K * median_times ({@(count) bare_calls(T, x, K * count), ...
                               @(count) repeat(run, K, count)},
                              1, merge (n > 1e3, 3, 9));
  printf ("%-14s %8d %10.2f %10.2f %11.2f\n", name, n, t, t(2) / t(1));
  fflush (stdout);
endfunction

function repeat (run, K, count)
  for i = 1:count
    run (K);
  endfor
endfunction

function bench_blas ()
  printf (["Microseconds inside a T that uses threaded BLAS, alone ", ...
           "and between\n"]);
  printf ("our passes.\n%10s %10s %10s %8s\n", "n", "alone", "in a run",
          "ratio");
  for columns = [1e4, 4e4]
    [Q, ~] = qr (randn (100));
    X = randn (100, columns);
    T = @(X) timed_product (Q, X);
    for round = 1:5
      bare_calls (T, X, 12);
      times(round,1) = timed_product ();
      ikm_solve (T, X, 12);
      times(round,2) = timed_product ();
    endfor
    t = 1e6 * median (times);
    printf ("%10d %10.0f %10.0f %8.2f\n", numel (X), t, t(2) / t(1));
  endfor
endfunction

## With no argument: the median time since that was last asked.
function Y = timed_product (Q, X)
  persistent times = [];
  if (nargin == 0)
    Y = median (times);
    times = [];
  else
    start = tic ();
    Y = Q * X;
    times(end+1) = toc (start);
  endif
endfunction
