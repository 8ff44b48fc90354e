## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The processor time that ikm_explore takes to redraw after a move of its noise
## slider, painting included.  It needs a display, such as xvfb-run gives.

function bench_explore ()

  graphics_toolkit qt;
  horizons = [100, 1000, 10000];
  printf ("%-12s%s   seconds, median of 7\n", "K", sprintf (" %6d", horizons));
  for map = {"rotation", "cone", "kink", "contraction"}
    seconds = arrayfun (@(K) redraw_time (map{1}, K), horizons);
    printf ("%-12s%s\n", map{1}, sprintf (" %6.2f", seconds));
  endfor

endfunction

function seconds = redraw_time (map, K)
  window = ikm_explore (map, "K", K);
  closer = onCleanup (@() close (window));
  slider = findobj (window, "tag", "sigma");
  pause (1);
  for i = 1:7
    started = cputime ();
    set (slider, "value", 4 * i);
    feval (get (slider, "callback"));
    drawnow ();
    pause (0.6);  # another thread paints
    seconds(i) = cputime () - started;
  endfor
  seconds = median (seconds);
endfunction
