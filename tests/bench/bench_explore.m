## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The processor time that ikm_explore takes to redraw after each kind of
## change, painting included.  It needs a display, such as xvfb-run gives.

function bench_explore ()

  graphics_toolkit qt;
  maps = {"rotation", "cone", "kink", "contraction"};
  printf ("Seconds for a change of each control: the longer of two, σ = 1\n");
  printf ("%-12s %6s%s\n", "map", "K", sprintf (" %9s", "map", "parameter",
                                               "sigma", "K", "a", "step",
                                               "box"));
  for K = [1000, 10000]
    for i = 1:numel (maps)
      printf ("%-12s %6d%s\n", maps{i}, K,
              sprintf (" %9.2f", redraw_times (maps{i}, K)));
    endfor
  endfor

endfunction

## Each control goes to its next value, and back.
function seconds = redraw_times (map, K)
  window = ikm_explore (map, "K", K, "Noise", 1);
  closer = onCleanup (@() close (window));
  pause (1);
  idle = time_of (@() []);
  seconds = [];
  for tag = {"map", "parameter", "sigma", "K", "a", "step", "km"}
    control = findobj (window, "tag", tag{1});
    value = get (control, "value");
    next = value + merge (value > 1 || strcmp (tag{1}, "km"), -1, 1);
    seconds(end+1) = max (time_of (@() move (control, next)),
                          time_of (@() move (control, value))) - idle;
  endfor
endfunction

function move (control, value)
  set (control, "value", value);
  feval (get (control, "callback"));
endfunction

function seconds = time_of (change)
  started = cputime ();
  change ();
  drawnow ();
  pause (0.5);  # another thread paints
  seconds = cputime () - started;
endfunction
