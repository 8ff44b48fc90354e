## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## For each of probe.norms, the pair that T moves furthest apart, as far as
## BUDGET calls can tell.  HINT is a pair {x, y} worth trying, or empty.  The
## search is THOROUGH if it could try many directions, and see through the
## noise.  See probe_make and probe_measure.

function [best, calls, thorough] = probe_search (probe, budget, hint)

  scale = max ([norm(probe.x1), norm(probe.image - probe.x1), probe.sigma]);
  scale += (scale == 0);
  [cancels, calls] = noise_cancels (probe, scale, budget);
  ## Without common noise, only a wide pair stands out of the sampling error.
  gap = scale * merge (cancels, probe.epsilon ^ (1/3), 1);
  samples = merge (cancels || probe.few, 1, max (4, floor (budget / 300)));

  if (cancels)
    final_samples = [];
  elseif (probe.few)
    final_samples = floor (max (min (budget, 14), (budget - calls) / 2) / 2);
    hint = widened (probe, hint, gap);
  else
    ## The bound rests on the 2-norm, which so gets most of the samples.
    final_samples = max (floor (budget ./ [14, 56, 56]), 4);
  endif
  calls += 2 * sum (final_samples);

  if (cancels || budget - calls >= 8)
    [best, used, directions] = explore (probe, budget - calls, hint, scale, gap,
                                        samples);
    calls += used;
  else
    [best, directions] = deal (struct ("x", hint(1), "y", hint(2)), 0);
  endif
  thorough = (! probe.few
              || (cancels && directions >= min (numel (probe.x1), 20)));

  ## The best of many noisy ratios is too high, so it is measured afresh.
  for i = 1:numel (final_samples)
    final(i) = probe_measure (probe, best(i).x, best(i).y, final_samples(i), 4);
  endfor
  if (! cancels)
    best = final(min (1:3, end));
  endif

  ## Samples that agree do not rule out an outcome that none of them met.  This
  ## is the most likely one that so many would miss once in 50 times.
  if (probe.few && probe.random && ! (cancels && probe.sigma > 0))
    unseen = 1 - 0.02 ^ (1 / [final_samples, 1](1));
    for i = 1:numel (best)
      best(i).doubt += unseen * best(i).ratio;
    endfor
  endif

endfunction

## Tries HINT, random pairs, and then the linearisation of T at up to three
## places, in so many DIRECTIONS at each.
function [best, calls, directions] = explore (probe, budget, hint, scale, gap,
                                              samples)

  [places, calls] = first_iterates (probe, ceil (budget / 200));
  count = min ([max(4, floor (budget / (20 * samples))), 120, ...
                floor(budget / 14)]);
  pairs = random_pairs (probe, places, scale, gap, count + isempty (hint),
                        samples);
  if (! isempty (hint))
    pairs = [pairs, probe_measure(probe, hint{:}, samples, 5)];
  endif
  calls += 2 * samples * numel (pairs);
  best = strongest (pairs);

  bases = {probe.x1, places{end}, (best(1).x + best(1).y) / 2};
  left = floor ((budget - calls) / samples);
  if (probe.few)
    affordable = floor (left / (min (numel (probe.x1), 20) + 9));
    bases(max (affordable, 1) + 1:end) = [];
  endif
  share = floor (left / numel (bases));
  for i = 1:numel (bases)
    [stretched, directions] = stretched_directions (probe, bases{i}, gap, share,
                                                    samples, i);
    for direction = stretched ./ norm (stretched, "columns")
      pair = probe_measure (probe, bases{i}, bases{i} + gap * direction,
                            samples, [3, i]);
      best = strongest ([best, pair]);
    endfor
    calls += samples * (1 + directions + 2 * columns (stretched));
  endfor

endfunction

## Successive iterates lie along the direction that T stretches most, but may be
## so close that the noise hides all.
function pair = widened (probe, pair, gap)
  if (isempty (pair) || isequal (pair{2}, probe.x1))
    pair = {probe.x1, probe.x1 + gap * random_direction(numel (probe.x1), 0)};
  elseif (norm (pair{2} - pair{1}) < norm (pair{2} - probe.x1))
    pair{1} = probe.x1;
  endif
endfunction

function best = strongest (pairs)
  [~, index] = max (vertcat (pairs.ratio) - vertcat (pairs.doubt), [], 1);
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

## Whether the noise cancels between two calls with the same random numbers.
## Fewer samples would often agree by chance, so with few calls it is not known.
function [cancels, calls] = noise_cancels (probe, scale, budget)
  [cancels, calls] = deal (probe.sigma == 0, 0);
  if (! cancels && budget >= 60)
    step = scale * random_direction (numel (probe.x1), 0);
    trial = probe_measure (probe, probe.x1, probe.x1 + step, 16, 0);
    rounding = 10 * sqrt (probe.epsilon) * (1 + trial.ratio);
    cancels = all (trial.spread < rounding);
    calls = 32;
  endif
endfunction

function pairs = random_pairs (probe, places, scale, gap, count, samples)
  n = numel (probe.x1);
  offsets = scale * [0, 0.1, 1, 10];
  gaps = max (gap, scale * [0, 1e-2, 1e-1, 1, 10]);
  pairs = [];
  for i = 1:count
    pick = @(list) list(1 + mod (i - 1, numel (list)));
    x = pick (places){1} + pick (offsets) * random_direction (n, [1, i]);
    y = x + pick (gaps) * random_direction (n, [2, i]);
    pairs = [pairs, probe_measure(probe, x, y, samples, [1, i])];
  endfor
endfunction

## The directions that the linearisation at BASE stretches most in each norm.
## Finding them takes 1 + STEPS calls and trying each takes 2, which is at most
## SHARE in all, times SAMPLES.
function [directions, steps] = stretched_directions (probe, base, gap, share,
                                                     samples, key)
  n = numel (base);
  image = mean_image (probe, base, samples, key);
  slope = @(v) finite_part (mean_image (probe, base + gap * v, samples, key)
                            - image) / gap;
  ## With few calls the 2-norm comes first, and the others get what is left.
  spare = merge (probe.few && share < 20, [3, 3], [7, 9]);
  if (n <= min (share - spare(1), 2500))
    jacobian = zeros (n);
    for j = 1:n
      jacobian(:,j) = slope ((1:n)' == j);
    endfor
    [~, direction] = op_norm (jacobian);
    directions = [direction, corners_of_matrix(probe, jacobian)];
    steps = n;
  else
    steps = max (1, min ([share - spare(2), 200, max(floor (2e7 / n), 8)]));
    start = random_direction (n, [3, key]);
    [direction, ~, steps] = probe_stretch (slope, start, steps);
    directions = [direction, corners_near(probe, direction)];
  endif
  directions = directions(:,1:min (end, floor ((share - 1 - steps) / 2)));
endfunction

## The 1-norm of a matrix is attained at the unit vector of its heaviest column,
## and the max-norm at the signs of its heaviest row.
function corners = corners_of_matrix (probe, jacobian)
  [column_weights, row_weights] = deal (zeros (1, columns (jacobian)));
  for j = 1:columns (jacobian)
    column_weights(j) = norm (probe.entries (jacobian(:,j)), 1);
    row_weights(j) = norm (probe.entries (jacobian(j,:)'), 1);
  endfor
  [~, column] = max (column_weights);
  [~, row] = max (row_weights);
  corners = [(1:columns (jacobian))' == column, ...
             phases(probe, jacobian(row,:)')];
endfunction

## Without the matrix, the direction of the 2-norm hints at both.  A matrix with
## no negative entry attains its max-norm at a vector of ones.
function corners = corners_near (probe, direction)
  [~, top] = max (abs (direction));
  corners = [(1:numel (direction))' == top, phases(probe, direction), ...
             phases(probe, 0 * direction)];
endfunction

function v = phases (probe, v)
  entries = probe.entries (v);
  v = probe.column (sign (entries) + (entries == 0));
endfunction

function v = finite_part (v)
  v(isnan (v)) = 0;
endfunction

function image = mean_image (probe, x, samples, key)
  if (probe.random)
    rng_seed ([2, key]);
  endif
  image = 0;
  for i = 1:samples
    image += probe.map (x) / samples;
  endfor
endfunction
