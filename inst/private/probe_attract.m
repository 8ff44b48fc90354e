## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Whether iteration from x1 settles, as far as BUDGET calls can tell: plain
## iteration x = T (x) if it does, or else KM with ever shorter steps.
##
##   relaxation  the longest step that settled, or NaN
##   diverges    whether every step tried ran away or left T's domain
##   last        two successive iterates from the end of the first run
##   tried       the last run's relaxation, steps, and first and last residual

function [trend, calls] = probe_attract (probe, budget)

  rng_seed (5);
  trend = struct ("relaxation", NaN, "diverges", true, "last", {{}});
  [start, first, calls] = unsettled_start (probe);
  ## Under noise a mean is judged, and the mean of a cycle would pass.
  relaxation = merge (probe.sigma > 0, 1/2, 1);
  do
    left = budget - calls;
    steps = merge (left < 30, left, floor (left * 0.6));
    if (probe.sigma > 0)
      run = noisy_run (probe, start, first, relaxation, steps);
    else
      run = exact_run (probe, start, first, relaxation, steps);
    endif
    calls += run.calls;
    trend.diverges &= run.diverges && ! probe.few;
    trend.tried = struct ("relaxation", relaxation, "steps", run.steps,
                          "residuals", [first, run.residual]);
    if (isempty (trend.last))
      trend.last = run.last;
    endif
    if (run.settles)
      trend.relaxation = relaxation;
    endif
    relaxation /= merge (relaxation == 1, 2, 4);
  until (run.settles || ! run.overshoots || budget - calls < 30
         || relaxation < 1e-6)

endfunction

## At a fixed point nothing moves, whether it attracts or not.
function [start, residual, calls] = unsettled_start (probe)
  [start, residual, calls] = deal (probe.x1, norm (probe.image - probe.x1), 0);
  if (probe.sigma == 0 && residual <= rounding_level (probe, start))
    offset = randn (size (start)) * probe.epsilon ^ (1/4);
    start += offset .* merge (any (start), abs (start), ones (size (start)));
    [residual, calls] = deal (norm (probe.map (start) - start), 1);
  endif
endfunction

function level = rounding_level (probe, x)
  level = 100 * probe.epsilon * norm (x);
endfunction

## KM until an exact T's residual is negligible, or runs away.  The field `mean`
## is that of the iterates in the second half.
function run = iterate (probe, x, first, relaxation, steps)
  run = struct ("mean", 0, "last", {{}}, "diverges", false, "settles", false);
  start_size = norm (x);
  residuals = zeros (steps, 1);
  [before, move, last_turn] = deal (x, 0 * x, 0);
  for k = 1:steps
    move_before = move;
    move = probe.map (x) - x;
    residuals(k) = norm (move);
    run.diverges = ! (residuals(k) <= (first + probe.sigma) / probe.epsilon);
    if (run.diverges)
      break;
    endif
    run.last = {before, x};
    scale = min (first, max (norm (x), start_size));
    run.settles = ! probe.sigma && residuals(k) <= sqrt (probe.epsilon) * scale;
    if (run.settles)
      break;
    endif
    if ((move_before - move)' * move_before > 0)
      last_turn = k;
    endif
    run.mean += (k > steps / 2) * x / ceil (steps / 2);
    before = x;
    x += relaxation * move;
  endfor
  ## Shorter steps help only where a step works against the one before it.
  run.overshoots = last_turn >= 0.75 * (k - 1) || isnan (residuals(k));
  [run.residuals, run.residual] = deal (residuals(1:k), residuals(k));
  [run.steps, run.calls, run.x] = deal (k - 1, k, x);
endfunction

function run = exact_run (probe, start, first, relaxation, steps)
  run = iterate (probe, start, first, relaxation, steps);
  if (run.settles || run.diverges)
    return;
  elseif (probe.few)
    run.settles = falls_steadily (run.residuals);
  else
    quarter = floor (steps / 4);
    late = run.residuals(end-quarter:end);
    earlier = median (run.residuals(quarter:2*quarter));
    run.settles = max (late) <= max (0.99 * earlier,
                                     rounding_level (probe, run.x));
    run.diverges = min (late) > max (100 * first, earlier);
  endif
endfunction

## A short run also gains on its way to a cycle or a saddle, but ever slower.
function steady = falls_steadily (residuals)
  rates = residuals(end-2:end) ./ residuals(end-3:end-1);
  fall = residuals(end) / residuals(1);
  steady = (fall < 0.1 && prod (rates) < 0.8
            && (fall < 1e-4 || rates(3) < 1.02 * rates(1)));
endfunction

## Settled means that the mean iterate has half the first residual, or none that
## the noise lets be seen.  Few calls see too little for the latter.
function run = noisy_run (probe, start, first, relaxation, steps)
  samples = max (floor (steps / 4), 2);
  run = iterate (probe, start, first, relaxation, steps - samples);
  if (! run.diverges)
    [image, sigma] = probe_sample (probe, run.mean, samples);
    run.calls += samples;
    run.residual = norm (image - run.mean);
    error_bar = 3 * sigma / sqrt (samples);
    run.diverges = ! (run.residual <= 100 * (first + probe.sigma) + error_bar);
    enough = max (first / 2, error_bar);
    if (probe.few)
      error_bar = probe_student (0.01, probe.repeats - 1) ...
                  * norm ([max(sigma, probe.sigma) / sqrt(samples), ...
                           probe.sigma / sqrt(probe.repeats) / 2]);
      enough = first / 2 - error_bar;
    endif
    run.settles = ! run.diverges && run.residual <= enough;
  endif
endfunction
