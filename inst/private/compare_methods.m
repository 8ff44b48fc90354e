## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The labels of ikm_compare's Methods, and a setting for each method and number
## of calls: a cell of the arguments of ikm_solve from K on, or a struct that
## describes a solver for compare_solver.

function [labels, settings] = compare_methods (entries, calls)

  if (! iscell (entries))
    entries = {entries};
  endif
  check_braces (entries);
  labels = cell (numel (entries), 1);
  settings = cell (numel (entries), numel (calls));
  for i = 1:numel (entries)
    [labels{i}, method] = read_entry (entries{i}, i);
    if (isstruct (method))
      settings(i,:) = {method};
    else
      settings(i,:) = solve_arguments (labels{i}, method, calls);
    endif
  endfor

endfunction

## Those that ikm_solve runs, and then the rivals.  A rival is known by its
## function's name, which means the same in another process.
function table = named_methods ()
  table = {"km-sqrt",    @(K) {"Method", "km", "Relaxation", 1 / sqrt(K)};
           "km-average", @(K) {"Method", "km", "Average", true}};
  for name = fliplr (__ikm__ ("methods")(:)')
    table = [{name{1}, @(K) {"Method", name{1}}}; table];
  endfor
  ## How many of D, sigma and the norm each takes, and whether it draws random
  ## numbers of its own.
  rivals = {"km-decay",      0, false;
            "halpern-batch", 2, false;
            "dual-ohm",      2, false;
            "rain",          2, false;
            "halpern-page",  2, true;
            "vr-ghal",       3, false;
            "afp",           2, false};
  for row = rivals'
    [name, takes, draws] = row{:};
    run = ["ikm_rivals.", strrep(name, "-", "_")];
    table(end+1,:) = {name, solver(name, run, true, takes, draws)};
  endfor
endfunction

function s = solver (label, run, packed = false, takes = 0, draws = true)
  s = struct ("label", label, "run", run, "packed", packed, "takes", takes,
              "draws", draws);
endfunction

## METHOD is a solver, or a handle of K that gives options of ikm_solve.
function [label, method] = read_entry (entry, place)
  if (is_function_handle (entry))
    label = func2str (entry);
    if (label(1) == "@")
      label = sprintf ("solver %d", place);
    endif
    if (any (input_count (entry) == 0:2))
      arg_fail ("ikm_compare", "invalid-option",
                ["a handle in Methods must be a solver, @(T, x1, K); for ", ...
                 "options that depend on K, give {label, @(K) {...}}"]);
    endif
    method = solver (label, entry);
  elseif (! iscell (entry))
    table = named_methods ();
    [label, method] = table{arg_match("ikm_compare", "invalid-option",
                                      "method", entry, table(:,1)),:};
  elseif (isempty (entry) || ! ischar (entry{1}))
    arg_fail ("ikm_compare", "invalid-option",
              ["a cell in Methods must be {label, option, value, ...} or ", ...
               "{label, @(T, x1, K) ...}"]);
  elseif (numel (entry) == 2 && is_function_handle (entry{2}))
    [label, method] = entry{:};
    if (! any (input_count (method) == [-3:-1, 1, 2]))
      method = solver (label, method);
    endif
  else
    [label, method] = deal (entry{1}, @(K) entry(2:end));
  endif
endfunction

## As nargin, or NaN where Octave cannot tell, as for a compiled function.
function count = input_count (handle)
  try
    count = nargin (handle);
  catch
    count = NaN;
  end_try_catch
endfunction

function check_braces (entries)
  for i = find (cellfun ("ischar", entries(1:end-1))(:)')
    if (is_function_handle (entries{i+1})
        && ! any (strcmpi (entries{i}, named_methods ()(:,1))))
      arg_fail ("ikm_compare", "invalid-option",
                ["a label and its handle need braces of their own in ", ...
                 "Methods, as in {{\"%s\", handle}}"], entries{i});
    endif
  endfor
endfunction

function settings = solve_arguments (label, options_for, calls)
  settings = cell (size (calls));
  for j = 1:numel (calls)
    try
      options = options_for (calls(j));
      problem = ["it gave ", arg_describe(options)];
    catch failure
      [options, problem] = deal ([], failure.message);
    end_try_catch
    if (! iscell (options))
      arg_fail ("ikm_compare", "invalid-option",
                ["the handle of method \"%s\" must be a solver, ", ...
                 "@(T, x1, K), or take K and return a cell of options (%s)"],
                label, problem);
    endif
    settings{j} = [{horizon_within(calls(j), options)}, options];
  endfor
  warn_of_overridden (label, options);
endfunction

## The value that OPTIONS, structs or pairs, give to NAME; empty if none.
function value = option_value (options, name)
  value = [];
  for i = 1:numel (options)
    if (isstruct (options{i}) && isscalar (options{i}))
      for field = fieldnames (options{i})'
        if (strcmpi (field{1}, name))
          value = options{i}.(field{1});
        endif
      endfor
    elseif (ischar (options{i}) && strcmpi (options{i}, name)
            && i < numel (options))
      value = options{i+1};
    endif
  endfor
endfunction

function warn_of_overridden (label, options)
  defaults = optimset ("ikm_solve");
  for name = {"Exact", "PassIteration", "Display", "History"}
    value = option_value (options, name{1});
    if (! (isempty (value) || any (strcmpi (value, {"off", "none"}))
           || isequal (value, option_value ({defaults}, name{1}))))
      warning ("ikm:unused-option",
               "ikm_compare: option \"%s\" of method \"%s\" has no effect; %s",
               name{1}, label,
               merge (any (strcmp (name{1}, {"Display", "History"})),
                      "call ikm_solve to follow one run",
                      "give it to ikm_compare itself"));
    endif
  endfor
endfunction

## The longest horizon whose batches, and the last call, fit in CALLS.
function horizon = horizon_within (calls, options)
  batch = option_value (options, "BatchSize");
  size_at = @(value) arg_number ("ikm_compare", "BatchSize", value, "count");
  if (isempty (batch))
    horizon = calls;
  elseif (is_function_handle (batch))
    [horizon, spent] = deal (0, 1);
    while (spent <= calls)
      spent += size_at (batch (++horizon));
    endwhile
  else
    horizon = 1 + floor ((calls - 1) / size_at (batch));
  endif
  if (horizon < 2)
    arg_fail ("ikm_compare", "invalid-horizon",
              ["a batch does not fit in %d calls; raise Horizons ", ...
               "or lower BatchSize"],
              calls);
  endif
endfunction
