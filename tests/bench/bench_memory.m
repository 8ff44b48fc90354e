## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints page faults and peak memory.  The second needs Linux.

function bench_memory ()

  T = @(x) -x;
  printf ("Page faults for each iteration.\n%10s %10s %10s\n", "n", "floor",
          "solve");
  for n = [1e5, 1e6, 1e7]
    x = ones (n, 1);
    printf ("%10d %10.0f %10.0f\n", n, step_faults (@(K) bare_calls (T, x, K)),
            step_faults (@(K) ikm_solve (T, x, K)));
  endfor
  if (! isfile ("/proc/self/clear_refs"))
    return;
  endif

  printf (["\nPeak memory at n = 1e7, in arrays of x's size besides ", ...
           "x1 and T's\n"]);
  printf ("result.\n");
  arrays = @(outputs, varargin) peak_growth (outputs, T, x,
                                             varargin{:}) / 8e7 - 1;
  printf ("  x alone %.2f; with output.y and output.z %.2f\n", arrays (1, 10),
          arrays (4, 10));
  printf ("Peak growth at n = 10: %.0f kB for K = 1e4, %.0f kB for K = 1e7\n",
          peak_growth (1, T, ones (10, 1), 1e4) / 1e3,
          peak_growth (1, T, ones (10, 1), 1e7) / 1e3);

  printf ("\nPeak memory of \"auto\" under noise, in GB, with T's own.\n");
  for sizes = [1e5, 1e5, 1e6; 1e3, 1e4, 300]
    [n, K] = num2cell (sizes){:};
    [rates, noise] = deal (linspace (0, 0.99, n)', 1e-3 * randn (n, 1));
    noisy = @(x) rates .* x + randn () * noise;
    printf ("  n = %d, K = %d: %.3f\n", n, K,
            peak_growth (1, noisy, ones (n, 1), K, "Method", "auto") / 1e9);
  endfor

endfunction

function count = step_faults (task)
  faults (task, 5);
  count = max (0, faults (task, 45) - faults (task, 5)) / 40;
endfunction

function count = faults (task, K)
  before = getrusage ().minflt;
  task (K);
  count = getrusage ().minflt - before;
endfunction

function bytes = peak_growth (outputs, varargin)
  file = fopen ("/proc/self/clear_refs", "w");
  fputs (file, "5");
  fclose (file);
  before = peak_bytes ();
  [results{1:outputs}] = ikm_solve (varargin{:});
  bytes = peak_bytes () - before;
endfunction

function bytes = peak_bytes ()
  field = regexp (fileread ("/proc/self/status"), 'VmHWM:\s*(\d+)', "tokens");
  bytes = 1024 * str2double (field{1}{1});
endfunction
