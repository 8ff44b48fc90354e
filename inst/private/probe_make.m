## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## T as ikm_check sees it: a map of real columns, with its noise at x1.
##
##   map        T on real columns; NaN where T fails or leaves its domain
##   to_point   from a column back to an array like x1
##   round      a column as the precision of x1 holds it
##   x1, image  the start, and the mean of T there, as columns
##   sigma      the root-mean-square noise, or 0
##   epsilon    the precision of the coarser of x1 and the answers
##   calls      how many were spent on this

function probe = probe_make (T, x1, budget)

  ## The solver knows best what is wrong with T, x1 or an answer.
  [~, ~, info] = arg_solve ("ikm_check", T, x1, 2, "Method", "km",
                            "Relaxation", eps, "OutputFcn", @(varargin) true);
  if (info == -2)
    arg_fail ("ikm_check", "not-finite",
              "T returned NaN or Inf at x1; start where T is defined");
  endif
  T = arg_function ("ikm_check", "T", T);
  x1 = full (arg_array ("ikm_check", "x1", x1));
  answer = T (x1);
  is_complex = iscomplex (x1) || iscomplex (answer);
  probe.epsilon = eps (merge (isa (x1, "single") || isa (answer, "single"),
                              "single", "double"));
  [shape, precision] = deal (size (x1), class (x1));
  probe.to_point = to_point = @(v) as_point (v, shape, precision, is_complex);
  probe.map = @(v) image_of (T, to_point (v), is_complex);
  probe.x1 = as_column (x1, is_complex);
  probe.round = @(v) double (cast (v, precision));

  [probe.image, probe.sigma, probe.calls] = noise_at (probe, probe.x1, budget);
  if (isnan (probe.sigma))
    arg_fail ("ikm_check", "not-finite",
              "T is not finite in some calls at x1; make it defined there");
  elseif (probe.sigma == 0)
    ## Noise that multiplies x vanishes at the usual start, 0.
    offset = randn (size (probe.x1)) / sqrt (numel (probe.x1));
    scale = max (norm (probe.x1), norm (probe.image));
    nearby = probe.image + merge (scale > 0, scale / 10, 1) * offset;
    [~, sigma, calls] = noise_at (probe, nearby, budget);
    probe.sigma = max (sigma, 0);
    probe.calls += calls;
  endif
  probe.calls += 2;

endfunction

function v = as_column (x, is_complex)
  v = double (full (x(:)));
  if (is_complex)
    v = [real(v); imag(v)];
  endif
endfunction

function x = as_point (v, shape, precision, is_complex)
  if (is_complex)
    v = complex (v(1:end/2), v(end/2+1:end));
  endif
  x = feval (precision, reshape (v, shape));
endfunction

function v = image_of (T, x, is_complex)
  try
    v = as_column (T (x), is_complex);
  catch
    v = NaN;
  end_try_catch
  if (iscomplex (v) || numel (v) != numel (x) * (1 + is_complex)
      || ! all (isfinite (v)))
    v = NaN (numel (x) * (1 + is_complex), 1);
  endif
endfunction

## A sampled T can answer alike many times, so one that draws is asked more.
function [image, sigma, calls] = noise_at (probe, x, budget)
  before = rng_states ();
  calls = 8;
  [image, sigma] = sample (probe, x, calls);
  rounding = 100 * probe.epsilon * norm (image);
  if (sigma > rounding || ! isequal (before, rng_states ()))
    count = floor (min (budget / 8, max (100, 2e7 / numel (x))));
    [image, sigma] = sample (probe, x, count);
    calls += count;
  endif
  sigma *= sigma > rounding;
endfunction

## Welford's running mean and deviation.
function [average, sigma] = sample (probe, x, count)
  average = probe.map (x);
  spread = 0;
  for i = 2:count
    change = probe.map (x) - average;
    average += change / i;
    spread = hypot (spread, norm (change) * sqrt (1 - 1 / i));
  endfor
  sigma = spread / sqrt (count - 1);
endfunction
