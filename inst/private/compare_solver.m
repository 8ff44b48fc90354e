## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs SOLVER, a user's own or a rival, on a T that counts its calls and allows
## BUDGET of them.  T samples from the generators as they stand.

function [x, calls] = compare_solver (plan, solver, budget)

  [oracle, start] = solver_view (plan, solver);
  with_k = plan.pass_iteration;
  shaped = ! (isstruct (start) || iscell (start));
  generators = {@rand, @randn, @rande, @randg, @randp};
  calls = 0;

  ## A solver that may draw gets other states of the generators that T uses, so
  ## that T's samples are the same whatever it draws.
  shared = generators(plan.generators & solver.draws);
  apart = ! isempty (shared);
  parked = states_of (shared);
  set_states (shared, cellfun (@(s) s(1:8), parked, "UniformOutput", false));

  ## These nested functions share the variables above.
  function exchange_states ()
    for i = 1:numel (shared)
      state = shared{i} ("state");
      shared{i} ("state", parked{i});
      parked{i} = state;
    endfor
  endfunction

  function answer = sample (point, k)
    if (shaped && ! size_equal (point, start))
      error ("it called T at %s, where x1 is %s", arg_describe (point),
             arg_size (start));
    elseif (with_k)
      answer = oracle (point, k);
    else
      answer = oracle (point);
    endif
    if (shaped && ! size_equal (answer, start))
      answer = reshape (answer, size (start));
    endif
  endfunction

  function [first, second] = counted (here, there)
    points = nargin;
    if (points != 1 || nargout > 1)
      check_pair (plan, points, nargout);
    endif
    calls += points;
    if (calls > budget)
      error ("the budget of calls is spent");
    elseif (apart)
      exchange_states ();
    endif
    if (points == 1)
      first = sample (here, calls);
    else
      before = states_of (generators);
      first = sample (here, calls - 1);
      set_states (generators, before);
      second = sample (there, calls - 1);
    endif
    if (apart)
      exchange_states ();
      shared{1} (1);  # By a draw, ikm_solve and ikm_check know that T is noisy.
    endif
  endfunction

  constants = {plan.D, plan.sigma, plan.norm}(1:solver.takes);
  try
    x = feval (solver.run, @counted, start, budget, constants{:});
  catch failure
    if (calls <= budget)
      blame (solver, budget, failure);
    endif
  end_try_catch
  if (calls > budget)
    arg_fail ("ikm_compare", "over-budget",
              ["method \"%s\" called T more than K = %d times; stop it ", ...
               "at K, and count T (x, y) as two calls"], solver.label, budget);
  endif
  x = checked_answer (plan, solver, x, start);
  set_states (shared, parked);

endfunction

## A rival knows only arrays.  A user's solver sees the unknown as it was given.
function [oracle, start] = solver_view (plan, solver)
  [T, like] = deal (plan.oracle, plan.x1);
  [oracle, start] = deal (T, like);
  if (! (isstruct (like) || iscell (like)))
    start = full (arg_array ("ikm_compare", "x1", like));
    return;
  endif
  pack = @(name, x) value_pack ("ikm_compare", name, x, like);
  if (solver.packed)
    start = pack ("x1", like);
    oracle = @(v, varargin) pack ("T (x)", T (value_unpack (v, like),
                                              varargin{:}));
  else
    ## A round trip checks the value, and puts its fields in the order of x1's.
    tidy = @(name, x) value_unpack (pack (name, x), like);
    start = tidy ("x1", like);
    oracle = @(x, varargin) tidy ("T (x)", T (tidy ("x", x), varargin{:}));
  endif
endfunction

function states = states_of (generators)
  states = generators;
  for i = 1:numel (generators)
    states{i} = generators{i} ("state");
  endfor
endfunction

function set_states (generators, states)
  for i = 1:numel (generators)
    generators{i} ("state", states{i});
  endfor
endfunction

function check_pair (plan, inputs, outputs)
  if (inputs != 2 || outputs != 2)
    error (["call T as Tx = T (x), or as [Tx, Ty] = T (x, y) for one ", ...
            "sample at two points"]);
  elseif (! plan.repeatable)
    error (["it needs T at two points with one sample, and T's noise ", ...
            "cannot be repeated; draw it from rand, randn and the like"]);
  endif
endfunction

## The stack is kept, since it leads to the line at fault.
function blame (solver, budget, failure)
  message = sprintf ("ikm_compare: method \"%s\" failed at K = %d: %s",
                     solver.label, budget,
                     regexprep (failure.message, "^ikm_compare: ", ""));
  rethrow (struct ("message", message, "identifier", "ikm:solver-failed",
                   "stack", failure.stack));
endfunction

function x = checked_answer (plan, solver, x, start)
  if (isstruct (start) || iscell (start))
    x = value_pack ("ikm_compare",
                    sprintf ("the answer of method \"%s\", x", solver.label), x,
                    start);
  elseif (! ((isnumeric (x) || islogical (x)) && size_equal (x, start)))
    arg_fail ("ikm_compare", "invalid-result",
              "method \"%s\" returned %s; it must return an x like x1, %s",
              solver.label, arg_describe (x), ["of size ", arg_size(start)]);
  endif
  x = value_unpack (x, plan.x1);
endfunction
