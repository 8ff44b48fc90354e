## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs plain iteration, KM, averaged KM and iKM on one MAP of explore_maps.
## SETTINGS is [the map's parameter, sigma, K, a, pull, seed].  For one seed,
## call k has the same noise in every method, apart from the factor sigma.
##
## RUNS has the map, the settings as they were used, and a column of residuals
## for each method.  Its paths have a row for each step: first come the iterates
## of the four methods, and then the queries of iKM.

function runs = explore_runs (map, settings)

  [value, sigma, K, a, pull, seed] = num2cell (settings){:};
  settings(4) = a = min (a, K * log (2) / log (K) - 1);
  n = map.unknowns;
  arg_memory ("ikm_explore", 100 * n * K, "the paths of this map",
              "lower K, or use fewer unknowns");
  guard = rng_keep ();
  randn ("state", seed);
  noise = sigma / sqrt (n) * randn (max (n, 3), K)(1:n,:)';
  s = ikm_schedule (K, a);
  if (! pull)
    ## This alpha cancels the pull, and keeps the steps and the running mean.
    s.alpha = s.beta .* (1 ./ (1 + s.beta([2:K, K])) - s.lambda) ...
              ./ (1 - s.lambda);
  endif
  schedules = {ikm_schedule(K, "Method", "picard"), ...
               ikm_schedule(K, "Method", "km"), s};
  for i = 1:3
    rng_seed (seed);  # The user's map may draw random numbers of its own.
    x{i} = map.iterate (schedules{i}, noise, value);
  endfor
  queries = x{3} + s.beta .* (x{3} - x{3}([1, 1:K-1],:));
  paths = {x{1:2}, last_half_means(x{2}), x{3}, queries};
  for i = 1:4
    residuals(:,i) = sqrt (sumsq (paths{i} - map.T (paths{i}, value), 2));
  endfor
  runs = struct ("map", map, "settings", settings, "paths", {paths},
                 "residuals", residuals);

endfunction

## Row k is what averaged KM returns after k calls.  Sums from the end keep the
## digits of iterates that have become small, and sums from the start keep them
## in a run that grows or fails.
function means = last_half_means (x)
  k = (1:rows (x))';
  none = zeros (1, columns (x));
  if (norm (x(end,:)) <= norm (x(1,:)))
    sums = -[flipud(cumsum (flipud (x))); none];
  else
    sums = [none; cumsum(x)];
  endif
  means = (sums(k + 1,:) - sums(floor (k / 2) + 1,:)) ./ ceil (k / 2);
endfunction
