## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Lists the values at which the sliders of ikm_explore stop for this MAP.  The
## result is a cell with a row each for the map's parameter, sigma, K and a.

function stops = explore_stops (map)

  ## There are ten stops to a decade, and they are round enough to read aloud.
  series = kron (10 .^ (-6:2), [100, 125, 160, 200, 250, 316, 400, 500, 630, ...
                                800]);
  between = @(low, high) series(series > 0.99 * low & series < 1.01 * high);
  switch (map.name)
    case "rotation"
      own = [between(0.002, 2.5), pi];
    case "cone"
      own = between (0.002, 0.5);
    case "kink"
      own = (-8:8) / 10;
    case "contraction"
      own = [(1:18) / 20, 0.92, 0.94, 0.96, 0.98, 0.99];
    otherwise
      own = [0, 1];  # The user's map has no parameter, and hides this slider.
  endswitch
  sigmas = 10 ^ round (log10 (map.scale)) * [0, between(1e-3, 1)];
  stops = {own, sigmas, round(between (10, 1e4)), between(0.025, 10)};

endfunction
