## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## How far the mean of T moves the columns X and Y apart, from 2 * SAMPLES calls
## that share random numbers in twos; KEY picks those.
##
##   ratio   of the distances after and before; NaN outside T's domain
##   doubt   how much of it rounding and sampling may explain
##   spread  the root-mean-square deviation of one (T (y) - T (x)) / distance

function pair = probe_measure (probe, x, y, samples, key)

  [x, y] = deal (probe.round (x), probe.round (y));
  distance = norm (y - x);
  total = first_half = 0;
  [along, squares] = deal ([], 0);
  for i = 1:samples
    [image, change] = paired_calls (probe, x, y, [key, i]);
    change /= distance;
    total += change;
    squares += sumsq (change);
    ## The norm of a noisy mean is too large.  Its part along the direction that
    ## other samples gave is not.
    if (i <= ceil (samples / 2))
      first_half = total;
    else
      along(end+1) = change' * first_half / max (norm (first_half), realmin);
    endif
  endfor

  pair = struct ("x", x, "y", y, "ratio", norm (total) / samples);
  pair.spread = sqrt (max (squares / samples - pair.ratio ^ 2, 0));
  pair.doubt = 200 * probe.epsilon * (1 + (norm (x) + norm (image)) / distance);
  if (numel (along) > 1)
    pair.ratio = abs (mean (along));
    pair.doubt += 5 * std (along) / sqrt (numel (along));
  endif

endfunction

function [image, change] = paired_calls (probe, x, y, key)
  if (probe.sigma > 0)
    rng_seed (key);
  endif
  image = probe.map (x);
  if (probe.sigma > 0)
    rng_seed (key);
  endif
  change = probe.map (y) - image;
endfunction
