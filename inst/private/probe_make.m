## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## T as ikm_check sees it: a map of real columns, with its noise at x1.
##
##   map        T on real columns; NaN where T fails or leaves its domain
##   to_point   from a column back to a point like x1
##   entries    from a column to the real or complex unknowns, which a 1-norm
##              or max-norm takes the moduli of
##   column     back from those
##   round      a column as the precision of x1 holds it
##   x1, image  the start, and the mean of T there, as columns
##   sigma      the root-mean-square noise, or 0
##   repeats    the number of answers at one point that SIGMA rests on
##   random     whether T is noisy, or draws random numbers and so may be
##   few        whether BUDGET is so small that chance could mislead the tests,
##              which then ask for stronger evidence
##   seconds    the time that a call took
##   epsilon    the precision of the coarser of x1 and the answers
##   norms      the p of the norms that are tried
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
  nested = isstruct (x1) || iscell (x1);
  if (! nested)
    x1 = full (arg_array ("ikm_check", "x1", x1));
  endif
  started = tic ();
  answer = T (x1);
  probe.seconds = toc (started);
  probe.epsilon = eps (merge (has_single (x1) || has_single (answer), "single",
                              "double"));
  like = x1;
  if (nested)
    pack = @(x) value_pack ("ikm_check", "T (x)", x, like);
    T = @(v) pack (T (value_unpack (v, like)));
    [x1, answer] = deal (pack (x1), pack (answer));
  endif
  ## A complex linear map can be real at the usual start, 0.
  is_complex = (iscomplex (x1) || iscomplex (answer)
                || iscomplex (attempt (T, answer)));
  [shape, precision] = deal (size (x1), class (x1));
  to_array = @(v) feval (precision,
                         reshape (as_entries (v, is_complex), shape));
  probe.to_point = @(v) value_unpack (to_array (v), like);
  probe.map = @(v) image_of (T, to_array (v), is_complex);
  probe.x1 = as_column (x1, is_complex);
  probe.entries = @(v) as_entries (v, is_complex);
  probe.column = @(entries) as_column (entries, is_complex);
  probe.norms = [2, 1, Inf];
  probe.round = @(v) double (cast (v, precision));
  probe.few = budget < 500;

  [probe.image, noise] = noise_at (probe, probe.x1, budget,
                                   as_column (answer, is_complex));
  probe.calls = 1 + noise.repeats + (isreal (x1) && isreal (answer));
  probe.random = noise.random;
  if (isnan (noise.sigma))
    arg_fail ("ikm_check", "not-finite",
              "T is not finite in some calls at x1; make it defined there");
  elseif (noise.sigma == 0)
    ## Noise that multiplies x vanishes at the usual start, 0.
    offset = randn (size (probe.x1)) / sqrt (numel (probe.x1));
    scale = max (norm (probe.x1), norm (probe.image));
    nearby = probe.image + merge (scale > 0, scale / 10, 1) * offset;
    [~, noise] = noise_at (probe, nearby, budget, []);
    probe.calls += noise.repeats;
    probe.random |= noise.random;
  endif
  [probe.sigma, probe.repeats] = deal (max (noise.sigma, 0), noise.repeats);

endfunction

function found = has_single (x)
  if (isstruct (x))
    x = struct2cell (x);
  endif
  found = (isa (x, "single")
           || (iscell (x) && any (cellfun (@has_single, x(:)))));
endfunction

function v = as_column (x, is_complex)
  v = double (full (x(:)));
  if (is_complex)
    v = [real(v); imag(v)];
  endif
endfunction

function v = as_entries (v, is_complex)
  if (is_complex)
    v = complex (v(1:end/2), v(end/2+1:end));
  endif
endfunction

## T (X), or NaN where that is no array of numbers.
function answer = attempt (T, x)
  [message, id] = lasterr ();
  try
    answer = double (T (x));
  catch
    lasterr (message, id);
    answer = NaN;
  end_try_catch
endfunction

function v = image_of (T, x, is_complex)
  v = as_column (attempt (T, x), is_complex);
  if (iscomplex (v) || numel (v) != numel (x) * (1 + is_complex)
      || ! all (isfinite (v)))
    v = NaN (numel (x) * (1 + is_complex), 1);
  endif
endfunction

## A sampled T can answer alike many times, so one that draws is asked more.
## The columns of KNOWN are answers at X that are at hand.
function [image, noise] = noise_at (probe, x, budget, known)
  before = rng_states ();
  count = min (max (3, floor (budget / 20)), 8);
  while (columns (known) < count)
    known(:,end+1) = probe.map (x);
  endwhile
  [image, sigma] = probe_sample (probe, x, count, known);
  rounding = 100 * probe.epsilon * norm (image);
  random = sigma > rounding || ! isequal (before, rng_states ());
  if (random)
    count = floor (min (max (6, budget / 8), max (100, 2e7 / numel (x))));
    [image, sigma] = probe_sample (probe, x, count, known);
  endif
  noise = struct ("sigma", sigma * (sigma > rounding), "repeats", count,
                  "random", random);
endfunction
