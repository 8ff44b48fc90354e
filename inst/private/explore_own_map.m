## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Describes the user's map T, with the start X1, in the form of explore_maps.
## EXACT is T without its noise, or empty.  A row of a path holds the entries of
## x, with the real and the imaginary part of a complex entry side by side.

function map = explore_own_map (T, x1, exact)

  guard = rng_keep ();
  T = truth = arg_function ("ikm_explore", "T", T);
  if (! isempty (exact))
    truth = arg_function ("ikm_explore", "Exact", exact);
  endif
  ## The solver checks x1, and the form of the answers.
  arg_solve ("ikm_explore", T, x1, 2, "Exact", truth);
  packed = @(x) full (double (value_pack ("ikm_explore", "x1", x, x1)(:)));
  answers = [packed(truth (x1)), packed(truth (x1))];
  if (iscomplex (packed (x1)) || iscomplex (answers))
    as_row = @(x) [real(packed (x)), imag(packed (x))].'(:).';
    as_entries = @(row) complex (row(1:2:end), row(2:2:end));
    labels = {"real part of x(1)", "imaginary part of x(1)", ...
              "real part of x(2)"};
  else
    as_row = @(x) real_or_nan (packed (x).');
    as_entries = @(row) row;
    labels = {"x(1)", "x(2)", "x(3)"};
  endif
  if (isstruct (x1) || iscell (x1))
    as_point = @(row) value_unpack (as_entries (row)(:), x1);
  else
    as_point = @(row) reshape (as_entries (row), size (x1));
  endif

  start = as_row (x1);
  step = @(row) as_row (T (as_point (row)));
  true_step = @(row) as_row (truth (as_point (row)));
  is_exact = isequaln (answers(:,1), answers(:,2));
  target = [];
  if (is_exact)
    target = find_fixed_point (true_step, start);
  endif
  lengths = [norm(target - start(1:numel (target))), ...
             norm(true_step (start) - start), 1];
  map = struct ("name", "your map", "option", "", "start", @(K) 0,
                "unknowns", numel (start),
                "T", @(x, value) map_rows (true_step, x),
                "iterate", @(s, noise, value) iterate (step, start, s, noise),
                "labels", {labels},
                "centre", merge (isempty (target), start, target),
                "is_centre_fixed", ! isempty (target),
                "scale", lengths(find (lengths > 0 & lengths < Inf, 1)),
                "measure", merge (is_exact, "true residual",
                                  "residual of one noisy call"));

endfunction

## A real map that turns complex has left its domain, which ends the run.
function row = real_or_nan (row)
  if (iscomplex (row))
    row = NaN (size (row));
  endif
endfunction

## The fixed point is only marked, so the window also opens if none is found.
function x = find_fixed_point (step, start)
  try
    [x, ~, info] = ikm_solve (step, start, "MaxFunEvals", 500,
                              "Display", "off");
  catch
    info = 0;
  end_try_catch
  if (info != 1)
    x = [];
  endif
endfunction

## A run that ends early, at a NaN or an overflow, is filled up with NaN.
function x = iterate (step, start, s, noise)
  [~, ~, ~, output] = arg_solve ("ikm_explore", @(x, k) step (x) + noise(k,:),
                                 start, s.K, "Schedule", s,
                                 "PassIteration", true, "KeepIterates", true);
  x = NaN (s.K, numel (start));
  x(1:columns (output.history.x),:) = output.history.x.';
endfunction

function x = map_rows (step, x)
  for k = find (all (isfinite (x), 2))'
    x(k,:) = step (x(k,:));
  endfor
endfunction
