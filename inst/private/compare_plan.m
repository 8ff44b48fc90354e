## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The arguments of ikm_compare, read and checked.  It draws random numbers.

function plan = compare_plan (args)

  [p, args] = read_problem (args);
  small = numel (value_pack ("ikm_compare", "x1", p.x1, p.x1)) <= 1000;
  defaults = struct ("Methods", {{"ikm", "km", "km-sqrt", "km-average", ...
                                  "halpern"}},
                     "Horizons", merge (small, [100, 300, 1000, 3000, 10000],
                                        [10, 30, 100, 300, 1000]),
                     "Trials", [], "Seed", 1, "Exact", p.exact, "Measure", [],
                     "PassIteration", is_function_handle (p.bias), "D", [],
                     "Sigma", [], "UseParallel", false, "Workers", [],
                     "Display", "on");
  if (! isempty (args) && isnumeric (args{1}))
    defaults.Horizons = args{1};
    args(1) = [];
  endif
  args(strcmpi (args, "K")) = {"Horizons"};
  options = arg_options ("ikm_compare", args, defaults);
  number = @(name, kind) arg_number ("ikm_compare", name, options.(name),
                                     kind);

  plan.description = p.description;
  plan.oracle = arg_function ("ikm_compare", "T", p.oracle);
  plan.x1 = p.x1;
  plan.horizons = read_horizons (options.Horizons);
  plan.pass_iteration = number ("PassIteration", "flag");
  plan.seed = number ("Seed", "seed");
  plan.parallel = options.UseParallel;
  if (! isa (plan.parallel, "pconnections"))
    plan.parallel = number ("UseParallel", "flag");
  endif
  plan.workers = 0;
  if (! isempty (options.Workers))
    plan.workers = number ("Workers", "count");
    if (isnumeric (plan.parallel) && ! plan.parallel)
      warning ("ikm:unused-option", ['ikm_compare: option "Workers" is ', ...
                                     'ignored, as "UseParallel" is not set']);
    endif
  endif
  plan.progress = arg_display ("ikm_compare", options.Display);
  [plan.labels, plan.settings] = compare_methods (options.Methods,
                                                  plan.horizons);
  [plan.noisy, plan.generators, plan.repeatable] = noise_sources (plan);

  plan.exact = [];
  if (! isempty (options.Exact))
    plan.exact = arg_function ("ikm_compare", "Exact", options.Exact);
  elseif (! plan.noisy && ! plan.pass_iteration)
    plan.exact = plan.oracle;
  endif
  plan.measure = [];
  if (! isempty (options.Measure))
    plan.measure = arg_function ("ikm_compare", "Measure", options.Measure);
  endif
  plan.trials = merge (plan.noisy, 10, 1);
  if (! isempty (options.Trials))
    plan.trials = number ("Trials", "count");
  endif
  arg_memory ("ikm_compare", 64 * numel (plan.settings) * plan.trials,
              "this many Trials", "ask for fewer");

  plan = compare_constants (plan, p, options);

endfunction

function [p, args] = read_problem (args)
  p = struct ("description", "", "T", [], "oracle", [], "x1", [], "D", [],
              "sigma", [], "bias", 0, "norm", 2);
  if (! isempty (args) && isstruct (args{1}) && isscalar (args{1})
      && isfield (args{1}, "x1") && any (isfield (args{1}, {"T", "oracle"})))
    for name = intersect (fieldnames (p), fieldnames (args{1}))'
      p.(name{1}) = args{1}.(name{1});
    endfor
    args(1) = [];
  elseif (numel (args) > 1 && ! isstruct (args{1})
          && ! ischar (args{2}))
    [p.T, p.x1] = args{1:2};
    args(1:2) = [];
  else
    arg_fail ("ikm_compare", "invalid-call",
              ["call it as ikm_compare (T, x1, ...), or as ", ...
               "ikm_compare (p, ...) ", ...
               "with p from ikm_problem"]);
  endif
  p.exact = [];
  if (isempty (p.oracle))
    p.oracle = p.T;
  else
    p.exact = p.T;
  endif
endfunction

function horizons = read_horizons (value)
  if (! (isnumeric (value) && isreal (value) && ! isempty (value)
         && all (value(:) >= 2 & value(:) <= flintmax)
         && all (abs (value(:) - round (value(:))) <= 1e-9 * value(:))))
    arg_fail ("ikm_compare", "invalid-horizon",
              "Horizons must be whole numbers >= 2, not %s; round them",
              arg_describe (value));
  endif
  horizons = unique (round (full (double (value(:)'))));
endfunction

## T is noisy if it draws from one of the five GENERATORS, or answers
## differently.  It is REPEATABLE if the same draws give the same answers.
function [noisy, generators, repeatable] = noise_sources (plan)
  step = @() arg_solve ("ikm_compare", plan.oracle, plan.x1, 3,
                        "PassIteration", plan.pass_iteration);
  states = @() [rand("state"), randn("state"), rande("state"), ...
                randg("state"), randp("state")];
  rng_seed (plan.seed);
  before = states ();
  first = step ();
  generators = any (states () != before);
  rng_seed (plan.seed);
  repeatable = isequaln (step (), first);
  noisy = any (generators) || ! repeatable;
endfunction
