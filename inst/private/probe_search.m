## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The pair that T moves furthest apart, as far as BUDGET calls can tell.  See
## make_probe and measure_pair.

function [best, calls] = probe_search (probe, budget)

  scale = max ([norm(probe.x1), norm(probe.image - probe.x1), probe.sigma]);
  scale += (scale == 0);
  [places, calls] = first_iterates (probe, ceil (budget / 200));
  [samples, used] = samples_needed (probe, scale, budget);
  calls += used;
  final_samples = merge (samples > 1, floor (budget / 16), 1);
  ## Without common noise, only a wide pair stands out of the sampling error.
  gap = scale * merge (samples > 1, 1, probe.epsilon ^ (1/3));

  count = max (4, min (120, floor (budget / (20 * samples))));
  pairs = random_pairs (probe, places, scale, gap, count, samples);
  calls += 2 * samples * count;
  best = strongest (pairs);

  bases = {probe.x1, places{end}, (best.x + best.y) / 2};
  share = floor ((budget - calls - 2 * final_samples) / (3 * samples)) - 3;
  for i = 1:numel (bases)
    [direction, used] = stretched_direction (probe, bases{i}, gap, share,
                                             samples, i);
    pair = probe_measure (probe, bases{i}, bases{i} + gap * direction, samples,
                          [3, i]);
    calls += used + 2 * samples;
    best = strongest ([best, pair]);
  endfor

  ## The best of many noisy ratios is too high, so it is measured afresh.
  best = probe_measure (probe, best.x, best.y, final_samples, 4);
  calls += 2 * final_samples;

endfunction

function best = strongest (pairs)
  [~, index] = max ([pairs.ratio] - [pairs.doubt]);
  best = pairs(index);
endfunction

function direction = random_direction (n, key)
  rng_seed ([key, 0, 0]);
  direction = randn (n, 1);
  direction /= norm (direction);
endfunction

## Where a solver would go: x1, and KM's iterates after 1 and COUNT steps.
function [places, calls] = first_iterates (probe, count)
  places = {probe.x1};
  x = probe.x1;
  for calls = 1:count
    x = (x + probe.map (x)) / 2;
    if (! (norm (x) < 1e3 * (norm (probe.x1) + norm (probe.image))))
      break;
    endif
    places{min (calls + 1, 3)} = x;
  endfor
endfunction

## One, when the noise cancels between two calls with the same random numbers.
function [samples, calls] = samples_needed (probe, scale, budget)
  [samples, calls] = deal (1, 0);
  if (probe.sigma > 0)
    step = scale * random_direction (numel (probe.x1), 0);
    trial = probe_measure (probe, probe.x1, probe.x1 + step, 16, 0);
    calls = 32;
    if (! (trial.spread < 10 * sqrt (probe.epsilon) * (1 + trial.ratio)))
      samples = max (4, floor (budget / 300));
    endif
  endif
endfunction

function pairs = random_pairs (probe, places, scale, gap, count, samples)
  n = numel (probe.x1);
  offsets = scale * [0, 0.1, 1, 10];
  gaps = max (gap, scale * [0, 1e-2, 1e-1, 1, 10]);
  for i = count:-1:1
    pick = @(list) list(1 + mod (i - 1, numel (list)));
    x = pick (places){1} + pick (offsets) * random_direction (n, [1, i]);
    y = x + pick (gaps) * random_direction (n, [2, i]);
    pairs(i) = probe_measure (probe, x, y, samples, [1, i]);
  endfor
endfunction

## The direction that the linearisation at BASE stretches most, for SHARE calls
## times SAMPLES.
function [direction, calls] = stretched_direction (probe, base, gap, share,
                                                   samples, key)
  n = numel (base);
  image = mean_image (probe, base, samples, key);
  slope = @(v) finite_part (mean_image (probe, base + gap * v, samples, key)
                            - image) / gap;
  if (n <= min (share, 2500))
    jacobian = zeros (n);
    for j = 1:n
      jacobian(:,j) = slope ((1:n)' == j);
    endfor
    [~, direction] = op_norm (jacobian);
    steps = n;
  else
    steps = max (1, min ([share, 200, max(floor (2e7 / n), 8)]));
    direction = probe_stretch (slope, random_direction (n, [3, key]), steps);
  endif
  calls = (steps + 1) * samples;
endfunction

function v = finite_part (v)
  v(isnan (v)) = 0;
endfunction

function image = mean_image (probe, x, samples, key)
  if (probe.sigma > 0)
    rng_seed ([2, key]);
  endif
  image = 0;
  for i = 1:samples
    image += probe.map (x) / samples;
  endfor
endfunction
