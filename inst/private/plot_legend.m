## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Adds a legend of all the named lines in AX, in the order of their drawing.

function plot_legend (ax, location)

  if (! strcmpi (location, "off"))
    entries = flipud (findobj (ax, "type", "line", "-not", "displayname", ""));
    legend (ax, entries, cellstr (get (entries, "displayname")),
            "location", location);
    legend (ax, "boxoff");
  endif

endfunction
