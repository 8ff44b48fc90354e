## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Adds to PLAN the constants D, sigma and norm, from the OPTIONS or the problem
## P, and iKM's bound where they are known and the theorem applies.  If a rival
## needs one that is not known, a pilot run estimates it; plan.pilot names it.

function plan = compare_constants (plan, p, options)

  plan.D = first_given ("D", options.D, p.D);
  plan.sigma = first_given ("Sigma", options.Sigma, p.sigma,
                            merge (plan.noisy, [], 0));
  plan.norm = read_norm (p.norm);
  obstacle = why_no_bound (plan, p);
  plan.bound = [];
  if (isempty (obstacle))
    plan.bound = ikm_bound (plan.horizons, [], plan.D, plan.sigma,
                            total_bias (p.bias, plan.horizons));
  endif

  plan.pilot = {};
  needy = cellfun (@(s) isstruct (s) && s.takes > 0, plan.settings(:,1));
  if (any (needy))
    plan = add_estimates (plan, plan.labels{find(needy, 1)});
  elseif (! isempty (obstacle))
    for name = {"D", "Sigma"}(! [isempty(options.D), isempty(options.Sigma)])
      warning ("ikm:unused-option",
               "ikm_compare: option \"%s\" has no effect, as %s", name{1},
               obstacle);
    endfor
  endif

endfunction

function value = first_given (name, varargin)
  value = [];
  given = find (! cellfun ("isempty", varargin), 1);
  if (! isempty (given))
    value = arg_number ("ikm_compare", name, varargin{given}, "nonnegative");
  endif
endfunction

## A rival that asks for the norm gets the 2-norm where there is none.
function value = read_norm (value)
  if (isempty (value))
    value = 2;
  elseif (! (isnumeric (value) && isreal (value) && isscalar (value)
             && value >= 1))
    arg_fail ("ikm_compare", "invalid-argument",
              "p.norm must be a number from 1 to Inf, or empty, not %s",
              arg_describe (value));
  endif
  value = double (value);
endfunction

function obstacle = why_no_bound (plan, p)
  obstacle = "";
  if (! isequal (p.norm, 2))
    obstacle = "the bound needs a T that is nonexpansive in the 2-norm";
  elseif (! isempty (plan.measure))
    obstacle = "the bound is on the residual, and not on Measure";
  elseif (isempty (plan.D) || isempty (plan.sigma))
    obstacle = "the bound needs both D and Sigma";
  endif
endfunction

function totals = total_bias (bias, horizons)
  if (is_function_handle (bias))
    totals = cumsum (abs (arrayfun (bias, 1:horizons(end) - 1)))(horizons - 1);
  else
    totals = bias * (horizons - 1);
  endif
endfunction

## D is how far iKM travels in the longest horizon.  The noise is taken at both
## ends of that way, since it is often nil at the start.
function plan = add_estimates (plan, label)
  plan.pilot = {"D", "sigma"}([isempty(plan.D), isempty(plan.sigma)]);
  if (isempty (plan.pilot))
    return;
  endif
  rng_seed (plan.seed);
  operator = {plan.exact, plan.x1, plan.horizons(end)};
  if (isempty (plan.exact))
    operator = [{plan.oracle}, operator(2:3), ...
                {"PassIteration", plan.pass_iteration}];
  endif
  [x, ~, info] = arg_solve ("ikm_compare", operator{:});
  if (info >= 0 && isempty (plan.D))
    plan.D = norm (compare_column (plan, x) - compare_column (plan, plan.x1));
  endif
  if (info >= 0 && isempty (plan.sigma))
    plan.sigma = norm ([noise_at(plan, plan.x1), noise_at(plan, x)], Inf);
  endif
  if (nnz (isfinite ([plan.D, plan.sigma])) < 2)
    arg_fail ("ikm_compare", "no-estimate",
              ["method \"%s\" needs D and sigma, and the pilot run that ", ...
               "would estimate %s diverged; give \"D\" and \"Sigma\""], label,
              strjoin (plan.pilot, " and "));
  endif
endfunction

## Two samples differ by sqrt (2) sigma, in the root mean square.
function sigma = noise_at (plan, x)
  k = {plan.horizons(end)}(1:plan.pass_iteration);
  sample = @() compare_column (plan, plan.oracle (x, k{:}));
  gaps = arrayfun (@(~) norm (sample () - sample ()), 1:25);
  sigma = norm (gaps) / sqrt (2 * numel (gaps));
endfunction
