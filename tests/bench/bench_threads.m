## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints what threads gain or cost against OMP_NUM_THREADS=1, on an idle
## machine and with all cores but one kept busy.  OpenMP reads that variable
## once, so each timing has an Octave of its own.

function bench_threads ()

  printf ("Milliseconds for each iteration on -x, with and without threads.\n");
  printf ("%-8s %9s %6s %9s %11s %7s\n", "machine", "n", "K", "threads",
          "one thread", "ratio");
  for busy = [false, true]
    spinners = arrayfun (@(~) start_spinner (), 1:busy * (nproc () - 1),
                         "UniformOutput", false);
    for run = [1e6, 20; 1e6, 500; 3e6, 200]'
      for round = 1:5
        t(round,:) = arrayfun (@(threads) step_time (threads, run(1), run(2)),
                               [nproc(), 1]);
      endfor
      typical = 1e3 * median (t);
      printf ("%-8s %9d %6d %9.2f %11.2f %7.2f\n", merge (busy, "busy", "idle"),
              run, typical, typical(1) / typical(2));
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

function seconds = step_time (threads, n, K)
  code = sprintf (["x = ones (%d, 1); y = ikm_solve (@(x) -x, x, 4, []); ", ...
                   "tic; [y, r] = ikm_solve (@(x) -x, x, %d); disp (toc)"],
                  n, K);
  [~, printed] = system (sprintf (["OMP_NUM_THREADS=%d octave-cli --norc ", ...
                                   "--no-history --path '%s' --eval '%s'"],
                                  threads, fileparts (which ("ikm_solve")),
                                  code));
  seconds = str2double (printed) / K;
endfunction
