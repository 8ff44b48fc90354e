## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Draws a line in AX that may have no points.  Given an empty row, Octave would
## wait for ever on gnuplot when it draws the figure.

function h = plot_line (ax, x, y, varargin)

  if (isempty (x))
    x = y = NaN;
  endif
  h = line (ax, x, y, varargin{:});

endfunction
