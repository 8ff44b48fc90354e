## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The checked arguments of ikm_sensitivity, as a struct with these fields:
##
##   x, theta   the fixed point as a column, and the parameters
##   map        T as a function of such a column and of the parameters
##   to_column, from_column   between such a column and the user's form
##   answer     map (x, theta)
##   typical    a column, or empty; TypicalX
##   norm       the norm of each column, in units of TypicalX if that is given
##   bounds     the options for ikm_solve that give the bounds
##   options    the other options for ikm_solve
##   warm, noisy, budget   from WarmStart, Noisy and MaxFunEvals
##   calls      those made so far

function problem = sensitivity_problem (T, x, theta, args)

  caller = "ikm_sensitivity";
  T = arg_function (caller, "T", T);
  names = {"MaxFunEvals", "Noisy", "TypicalX", "LowerBound", "UpperBound", ...
           "WarmStart"};
  given = arg_options (caller, args,
                       cell2struct (cell (size (names)), names, 2));
  column = full (arg_array (caller, "x", value_pack (caller, "x", x, x))(:));
  theta = full (arg_array (caller, "theta", theta));
  if (iscomplex (theta))
    arg_fail (caller, "invalid-argument", ["theta must be real; make the ", ...
              "real and imaginary parts parameters of their own"]);
  endif
  if (strncmp (func2str (T), "@", 1) && any (nargin (T) == [0, 1]))
    arg_fail (caller, "invalid-function",
              "T must take two arguments, as in @(x, theta) f (x, theta)");
  endif

  if (isstruct (x) || iscell (x))
    to_column = @(value) value_pack (caller, "T (x, theta)", value, x);
    from_column = @(column) value_unpack (column, x);
  else
    to_column = @(value) full (value(:));
    from_column = @(column) reshape (column, size (x));
  endif
  bounds = {"LowerBound", given.LowerBound, "UpperBound", given.UpperBound};
  options = {"TypicalX", given.TypicalX};

  ## The solver checks its own options, and the form of T's answer.
  states = rng_states ();
  first = [];
  [~, ~, ~, run] = arg_solve (caller, @first_call, x, bounds{:}, options{:},
                              "WarmStart", given.WarmStart, "Noisy", false,
                              "MaxFunEvals", 1);
  draws = ! isequal (rng_states (), states);
  if (! all (isfinite (to_column (first))))
    arg_fail (caller, "not-finite", ["T (x, theta) holds NaN or Inf; pass ", ...
                                     "the fixed point at this theta as x"]);
  endif
  stored = run.state.options;
  map = @(column, theta) to_column (T (from_column (column), theta));
  if (isfield (stored, "LowerBound"))
    column = max (column, stored.LowerBound);
    map = @(column, theta) map (max (column, stored.LowerBound), theta);
  endif
  if (isfield (stored, "UpperBound"))
    column = min (column, stored.UpperBound);
    map = @(column, theta) map (min (column, stored.UpperBound), theta);
  endif

  problem = struct ("x", column, "theta", theta, "map", map,
                    "to_column", to_column, "from_column", from_column,
                    "answer", to_column (first), "typical", [],
                    "bounds", {bounds}, "options", {options},
                    "warm", {given.WarmStart}, "noisy", draws, "calls", 1);
  units = 1;
  if (isfield (stored, "TypicalX"))
    problem.typical = units = stored.TypicalX;
  endif
  problem.norm = @(v) norm (double (v) ./ units, "columns");
  if (! isempty (given.Noisy))
    problem.noisy = arg_number (caller, "Noisy", given.Noisy, "flag");
  elseif (! draws)
    spread = norm (double (map (column, theta) - problem.answer));
    problem.noisy = ! (spread <= 1e3 * eps (class (column)) * norm (column));
    problem.calls += 1;
  endif
  problem.budget = read_budget (given.MaxFunEvals, problem.noisy,
                                numel (theta));

  function answer = first_call (point)
    answer = first = T (point, theta);
  endfunction

endfunction

function budget = read_budget (given, noisy, count)
  caller = "ikm_sensitivity";
  if (isempty (given))
    budget = merge (noisy, 2000 * count, 1e5);
  elseif (isequal (given, Inf) && ! noisy)
    budget = Inf;
  else
    budget = arg_number (caller, "MaxFunEvals", given, "count");
  endif
  fewest = merge (noisy, 100, 10) * count;
  if (budget < fewest)
    arg_fail (caller, "invalid-option",
              "MaxFunEvals must be at least %d for this T and theta, not %d",
              fewest, budget);
  endif
endfunction
