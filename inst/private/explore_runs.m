## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Plain iteration, KM, averaged KM and iKM on one MAP of explore_maps, with
## SETTINGS = [the map's parameter, sigma, K, a].  The noise of call k is the
## same for all methods and settings, but for the factor sigma.
##
## RUNS has the map, the settings as used, and for each method its path (a row
## for each iterate) and a column of true residuals.

function runs = explore_runs (map, settings)

  [value, sigma, K, a] = num2cell (settings){:};
  a = min (a, K * log (2) / log (K) - 1);
  noise = sigma / sqrt (map.unknowns) * normal_draws ()(1:K,1:map.unknowns);
  iterate = @(varargin) map.iterate (ikm_schedule (K, varargin{:}), noise,
                                     value);
  km = iterate ("Method", "km");
  paths = {iterate("Method", "picard"), km, last_half_means(km), iterate(a)};
  for i = 1:4
    residuals(:,i) = sqrt (sumsq (paths{i} - map.T (paths{i}, value), 2));
  endfor
  runs = struct ("map", map, "settings", [value, sigma, K, a],
                 "paths", {paths}, "residuals", residuals);

endfunction

function draws = normal_draws ()
  persistent kept = [];
  if (isempty (kept))
    guard = rng_keep ();
    randn ("state", 1);
    kept = randn (3, 1e4)';
  endif
  draws = kept;
endfunction

## Row k is what averaged KM returns after k calls.  Sums from the end keep the
## digits of iterates that have become small.
function means = last_half_means (x)
  k = (1:rows (x))';
  tails = [flipud(cumsum (flipud (x))); zeros(1, columns (x))];
  means = (tails(floor (k / 2) + 1,:) - tails(k + 1,:)) ./ ceil (k / 2);
endfunction
