## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Checks a worker's OUTCOME of TASK, by making the call again in this session
## with the same random streams.  Sets pool.trouble if the workers are unfit.
##
## Two answers may also differ because T has random numbers of its own, as an
## outside program has.  So if they do, the session and the workers WHICH repeat
## the call, until their answers are seen to scatter about the same values.

function pool = pool_verify (pool, task, outcome, which)

  [here, pool.expected] = deal (pool.expected, []);
  if (isempty (here))
    here = pool_outcome (pool.T, task, "as check");
  endif
  if (! isempty (here.changed))
    pool.trouble = sprintf (["the calls change the global %s, which ", ...
                             "workers cannot share"], here.changed);
    return;
  endif
  [ours, theirs] = deal ({numbers(here)}, {numbers(outcome)});
  if (! any (lie_apart (ours, theirs, pool.tolerance)))
    return;
  endif

  ## Two fresh workers whose answers vary, but always alike, have no random
  ## numbers of their own.  T keeps a state, and they would repeat its noise.
  in_step = (numel (which) == 2 && pool.repeats > 1);
  if (in_step)
    pool.workers(which) = worker_start ({pool.workers(which).host},
                                        pool.parcel);
  endif
  apart = true;
  for repeat = 2:pool.repeats
    [ours{end+1}, latest] = repeat_everywhere (pool, task, which);
    theirs = [theirs, latest];
    apart &= lie_apart (ours, theirs, pool.tolerance);
    in_step = in_step && isequal (latest{:});
    if (! (any (apart) || in_step))
      return;
    endif
  endfor

  if (! isempty (outcome.error))
    pool.trouble = ["T failed only in a worker: ", outcome.error.message];
  elseif (in_step && ! isequal (theirs{end}, theirs{2:end}))
    pool.trouble = ["T's answers depend on its earlier calls, as through ", ...
                    "a persistent variable, which workers cannot share"];
  elseif (any (apart))
    pool.trouble = ["a worker's answer differs from this session's; T may ", ...
                    "use data that only this session has, or code that ", ...
                    "Octave prints wrongly, which a function file avoids"];
  endif

endfunction

function [ours, theirs] = repeat_everywhere (pool, task, which)
  for worker = pool.workers(which)
    worker.host ("send", worker.link, task);
  endfor
  ours = numbers (pool_outcome (pool.T, task, "as check"));
  reply = @(i) numbers (nthargout (2, @worker_receive,
                                   setfield (pool.workers(i), "task", 1)));
  theirs = arrayfun (reply, which, "UniformOutput", false);
endfunction

## All numbers of an outcome as one finite column, or [] if the call failed.
function column = numbers (outcome)
  column = [];
  if (! isempty (outcome) && isempty (outcome.error))
    column = [0; flattened(outcome.answer)];
    column(isnan (column)) = realmax / 8;
    column = min (max (column, -realmax / 4), realmax / 4);
  endif
endfunction

function column = flattened (value)
  if (isstruct (value))
    value = struct2cell (value);
  endif
  if (iscell (value))
    column = vertcat (cellfun (@flattened, value, "UniformOutput", false){:});
  else
    column = full (double (value(:)));
    column = [real(column); imag(column)];
  endif
endfunction

## For each entry, whether the gap between OURS and THEIRS is wider than their
## two ranges together.  Calls that failed on both sides are no evidence.
function apart = lie_apart (ours, theirs, tolerance)
  lengths = @(columns) cellfun ("numel", columns);
  common = max (intersect (lengths (ours), lengths (theirs)));
  if (isempty (common) || common == 0)
    apart = isempty (common);
    return;
  endif
  [a, b] = deal ([ours{lengths(ours) == common}],
                 [theirs{lengths(theirs) == common}]);
  gap = max (min (a, [], 2) - max (b, [], 2), min (b, [], 2) - max (a, [], 2));
  apart = gap > range (a, 2) + range (b, 2) + tolerance * abs (a(:,1));
endfunction
