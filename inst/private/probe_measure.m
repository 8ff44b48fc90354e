## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## How far the mean of T moves the columns X and Y apart, from 2 * SAMPLES calls
## that share random numbers in twos; KEY picks those.
##
##   ratio   of the distances after and before, in each of probe.norms; NaN
##           outside T's domain
##   doubt   how much of each rounding and sampling may explain
##   spread  the root-mean-square deviation of one (T (y) - T (x)) / distance

function pair = probe_measure (probe, x, y, samples, key)

  [x, y] = deal (probe.round (x), probe.round (y));
  distances = lengths (probe, y - x);
  total = squares = 0;
  along = zeros (0, numel (distances));
  half = ceil (samples / merge (probe.few, 8, 2));
  for i = 1:samples
    [image, change] = paired_calls (probe, x, y, [key, i]);
    change /= distances(1);
    total += change;
    squares += sumsq (change);
    ## The norm of a noisy mean is too large.  Its part along the direction that
    ## other samples gave is not.
    if (i > half)
      along(end+1,:) = change' * rulers;
    elseif (i == half && samples > 1)
      rulers = rulers_of (probe, total);
    endif
  endfor

  units = distances / distances(1);
  pair = struct ("x", x, "y", y,
                 "ratio", lengths (probe, total) / samples ./ units);
  pair.spread = sqrt (max (squares / samples - pair.ratio(1) ^ 2, 0));
  sizes = lengths (probe, x) + lengths (probe, image);
  pair.doubt = 200 * probe.epsilon * (1 + sizes ./ distances);
  if (rows (along) > 1)
    pair.ratio = abs (mean (along)) ./ units;
    errors = 5;
    if (probe.few)
      errors = max (errors, probe_student (1e-3, rows (along) - 1));
    endif
    pair.doubt += errors * std (along) / sqrt (rows (along)) ./ units;
  endif

endfunction

function [image, change] = paired_calls (probe, x, y, key)
  if (probe.random)
    rng_seed (key);
  endif
  image = probe.map (x);
  if (probe.random)
    rng_seed (key);
  endif
  change = probe.map (y) - image;
endfunction

function values = lengths (probe, v)
  entries = probe.entries (v);
  values = [norm(v), norm(entries, 1), norm(entries, Inf)];
endfunction

## For each norm, the column whose inner product with V is that norm of V, and
## with any other column at most its norm.
function rulers = rulers_of (probe, v)
  entries = probe.entries (v);
  [~, top] = max (abs (entries));
  phases = sign (entries);
  rulers = [v / max(norm (v), realmin), probe.column(phases), ...
            probe.column(phases .* ((1:numel (entries))' == top))];
endfunction
