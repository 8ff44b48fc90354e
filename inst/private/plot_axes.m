## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prepares the axes AX for a plot, or the current axes if AX is empty.  Drawing
## into given axes must not make them current, so the object RESTORE puts the
## former ones back when it is cleared.

function [ax, restore] = plot_axes (caller, ax)

  restore = [];
  if (isempty (available_graphics_toolkits ()))
    arg_fail (caller, "no-graphics",
              "this Octave has no graphics toolkit; install gnuplot");
  elseif (isempty (ax))
    ax = newplot ();
  else
    previous = get (0, "currentfigure");
    window = ancestor (ax, "figure");
    previous_axes = get (window, "currentaxes");
    restore = onCleanup (@() make_current (previous, window, previous_axes));
    newplot (ax);
  endif

endfunction

function make_current (figure_handle, window, axes_handle)
  set (window, "currentaxes", axes_handle);
  set (0, "currentfigure", figure_handle);
endfunction
