## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints what threads gain or cost against OMP_NUM_THREADS=1, on an idle
## machine and with all cores but one kept busy.  A BLAS reads that variable
## once, so each timing has an Octave of its own.

function bench_threads ()

  printf ("Milliseconds for each iteration with and without threads.\n");
  printf ("%-8s %-6s %9s %6s %9s %11s %7s\n", "machine", "method", "n", "K",
          "threads", "one thread", "ratio");
  for busy = [false, true]
    spinners = arrayfun (@(~) start_spinner (), 1:busy * (nproc () - 1),
                         "UniformOutput", false);
    for run = {"ikm", 1e6, 20; "ikm", 1e6, 300; "ikm", 3e6, 100;
               "auto", 1e5, 150}'
      for round = 1:5
        t(round,:) = arrayfun (@(threads) step_time (threads, run{:}),
                               [nproc(), 1]);
      endfor
      typical = 1e3 * median (t);
      printf ("%-8s %-6s %9d %6d %9.2f %11.2f %7.2f\n",
              merge (busy, "busy", "idle"), run{:}, typical,
              typical(1) / typical(2));
      fflush (stdout);
    endfor
    clear spinners;
  endfor

endfunction

## It ends when the result is cleared.
function guard = start_spinner ()
  pid = system ("exec sh -c 'while :; do :; done'", false, "async");
  guard = onCleanup (@() waitpid (pid + kill (pid, SIG ().KILL)));
endfunction

## iKM runs on -x, and "auto", which would solve that at once, on a slow map.
function seconds = step_time (threads, method, n, K)
  T = merge (strcmp (method, "ikm"), "@(x) -x", "@(x) d .* abs (x)");
  code = sprintf (["n = %d; d = 1 - logspace (-6, 0, n)(:); ", ...
                   "x = ones (n, 1); T = %s; ", ...
                   "f = @(K) ikm_solve (T, x, K, \"Method\", \"%s\"); ", ...
                   "y = f (4); tic; y = f (%d); disp (toc)"],
                  n, T, method, K);
  [~, printed] = system (sprintf (["OMP_NUM_THREADS=%d octave-cli --norc ", ...
                                   "--no-history --path '%s' --eval '%s'"],
                                  threads, fileparts (which ("ikm_solve")),
                                  code));
  seconds = str2double (printed) / K;
endfunction
