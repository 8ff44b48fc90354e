## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The labels of ikm_compare's Methods, and for each method and number of calls
## the arguments of ikm_solve from K on.

function [labels, settings] = compare_methods (entries, calls)

  if (! iscell (entries))
    entries = {entries};
  endif
  labels = cell (numel (entries), 1);
  settings = cell (numel (entries), numel (calls));
  for i = 1:numel (entries)
    [labels{i}, options_for] = read_entry (entries{i});
    for j = 1:numel (calls)
      options = options_for (calls(j));
      if (! iscell (options))
        arg_fail ("ikm_compare", "invalid-option",
                  "the handle of method \"%s\" must return a cell of options",
                  labels{i});
      endif
      settings{i,j} = [{horizon_within(calls(j), options)}, options];
    endfor
  endfor

endfunction

function [label, options_for] = read_entry (entry)
  named = {"ikm",        @(K) {};
           "km",         @(K) {"Method", "km"};
           "km-sqrt",    @(K) {"Method", "km", "Relaxation", 1 / sqrt(K)};
           "km-average", @(K) {"Method", "km", "Average", true};
           "picard",     @(K) {"Method", "km", "Relaxation", 1};
           "halpern",    @(K) {"Method", "halpern"};
           "fastkm",     @(K) {"Method", "fastkm"};
           "anderson",   @(K) {"Method", "anderson"};
           "auto",       @(K) {"Method", "auto"}};
  if (! iscell (entry))
    [label, options_for] = named{arg_match("ikm_compare", "invalid-option",
                                           "method", entry, named(:,1)),:};
  elseif (isempty (entry) || ! ischar (entry{1}))
    arg_fail ("ikm_compare", "invalid-option",
              "a cell in Methods must be {label, option, value, ...}");
  elseif (numel (entry) == 2 && is_function_handle (entry{2}))
    [label, options_for] = entry{:};
  else
    [label, options_for] = deal (entry{1}, @(K) entry(2:end));
  endif
endfunction

## The longest horizon whose batches, and the last call, fit in CALLS.
function horizon = horizon_within (calls, options)
  batch = [];
  for i = 1:numel (options)
    if (isstruct (options{i}) && isscalar (options{i}))
      batch = optimget (options{i}, "BatchSize", batch);
    elseif (ischar (options{i}) && strcmpi (options{i}, "BatchSize")
            && i < numel (options))
      batch = options{i+1};
    endif
  endfor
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
