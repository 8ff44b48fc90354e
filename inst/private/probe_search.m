## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## For each of probe.norms, the pair that T moves furthest apart, as far as
## BUDGET calls can tell.  HINT is a pair {x, y} worth trying, or empty.  See
## probe_make and probe_measure.

function [best, calls] = probe_search (probe, budget, hint)

  scale = max ([norm(probe.x1), norm(probe.image - probe.x1), probe.sigma]);
  scale += (scale == 0);
  [places, calls] = first_iterates (probe, ceil (budget / 200));
  [samples, used] = samples_needed (probe, scale, budget);
  calls += used;
  ## The bound rests on the 2-norm, which so gets most of the samples.
  final_samples = merge (samples > 1, max (floor (budget ./ [14, 56, 56]), 4),
                         [1, 1, 1]);
  ## Without common noise, only a wide pair stands out of the sampling error.
  gap = scale * merge (samples > 1, 1, probe.epsilon ^ (1/3));

  count = max (4, min (120, floor (budget / (20 * samples))));
  pairs = random_pairs (probe, places, scale, gap, count, samples);
  if (! isempty (hint))
    pairs(end+1) = probe_measure (probe, hint{:}, samples, 5);
  endif
  calls += 2 * samples * numel (pairs);
  best = strongest (pairs);

  bases = {probe.x1, places{end}, (best(1).x + best(1).y) / 2};
  share = floor ((budget - calls - 2 * sum (final_samples)) / (3 * samples));
  for i = 1:numel (bases)
    [directions, used] = stretched_directions (probe, bases{i}, gap, share,
                                               samples, i);
    for direction = directions ./ norm (directions, "columns")
      pair = probe_measure (probe, bases{i}, bases{i} + gap * direction,
                            samples, [3, i]);
      best = strongest ([best, pair]);
    endfor
    calls += used + 2 * samples * columns (directions);
  endfor

  ## The best of many noisy ratios is too high, so it is measured afresh.
  for i = 1:numel (best)
    best(i) = probe_measure (probe, best(i).x, best(i).y, final_samples(i), 4);
  endfor
  calls += 2 * sum (final_samples);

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

## The directions that the linearisation at BASE stretches most in each norm.
## Finding them and trying them take at most SHARE calls times SAMPLES.
function [directions, calls] = stretched_directions (probe, base, gap, share,
                                                     samples, key)
  n = numel (base);
  image = mean_image (probe, base, samples, key);
  slope = @(v) finite_part (mean_image (probe, base + gap * v, samples, key)
                            - image) / gap;
  if (n <= min (share - 7, 2500))
    jacobian = zeros (n);
    for j = 1:n
      jacobian(:,j) = slope ((1:n)' == j);
    endfor
    [~, direction] = op_norm (jacobian);
    directions = [direction, corners_of_matrix(probe, jacobian)];
    steps = n;
  else
    steps = max (1, min ([share - 9, 200, max(floor (2e7 / n), 8)]));
    start = random_direction (n, [3, key]);
    [direction, ~, steps] = probe_stretch (slope, start, steps);
    directions = [direction, corners_near(probe, direction)];
  endif
  calls = (steps + 1) * samples;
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
  if (probe.sigma > 0)
    rng_seed ([2, key]);
  endif
  image = 0;
  for i = 1:samples
    image += probe.map (x) / samples;
  endfor
endfunction
