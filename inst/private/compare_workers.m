## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs JOBS, which are rows [method, column, trial], in workers.  WORK is each
## job's fraction of the whole, and SHOW tells of progress.  If the workers do
## not give this session's results, it warns, and OUTCOMES is NaN.

function outcomes = compare_workers (plan, jobs, work, show)

  [where, plan.parallel] = deal (plan.parallel, []);
  count = merge (plan.workers > 0, plan.workers, nproc ("current"));
  pool = __ikm_pool__ ("open", "ikm_compare", @(jobs) run_jobs (plan, jobs),
                       where, min (count, rows (jobs)));
  if (isempty (pool.trouble))
    ## Repeats are only for a T with random numbers of its own.
    pool.repeats = merge (plan.repeatable, 1, pool.repeats);
    [pool, outcomes] = gather (pool, jobs, work, show);
  endif
  if (! isempty (pool.trouble))
    show ([]);
    warning ("ikm:serial-run",
             "ikm_compare: the trials run serially, since %s\n", pool.trouble);
    outcomes = NaN (rows (jobs), 2);
  endif

endfunction

## The pool verifies its first call and its last.  So the first is the longest
## trial, and the last, which has no jobs, is a short run of every method.
function [pool, outcomes] = gather (pool, jobs, work, show)

  [~, order] = sort (work', "descend");
  count = min (numel (order) - 1, 16 * numel (pool.workers));
  shares = arrayfun (@(i) order(1+i:count:end), 1:count,
                     "UniformOutput", false);
  shares = [{order(1)}, shares, {[]}];
  lists = cellfun (@(share) {jobs(share,:)}, shares, "UniformOutput", false);
  pool = __ikm_pool__ ("submit", pool, lists);
  pool.expected = pool_outcome (pool.T, pool.tasks(1), "as check");

  outcomes = NaN (rows (jobs), 2);
  for i = 1:numel (shares)
    [pool, index, outcome] = __ikm_pool__ ("next", pool);
    if (! isempty (pool.trouble))
      return;
    elseif (! isempty (shares{index}))
      [pool, outcomes(shares{index},:)] = answer_of (pool, index, outcome);
      show (sum (work(! isnan (outcomes(:,2)))));
    endif
  endfor
  pool = __ikm_pool__ ("confirm", pool);

endfunction

function [pool, answer] = answer_of (pool, index, outcome)
  if (! isempty (outcome.error))
    [pool, outcome] = __ikm_pool__ ("retry", pool, index, outcome);
  endif
  answer = outcome.answer;
  if (isempty (outcome.error))
    return;
  elseif (strcmp (outcome.error.identifier, "ikm:lost-worker"))
    arg_fail ("ikm_compare", "parallel-failed",
              ["three workers ended early in the same trial; set ", ...
               "UseParallel to false to see why"]);
  endif
  rethrow (outcome.error);
endfunction

function outcomes = run_jobs (plan, jobs)
  outcomes = zeros (rows (jobs), 2);
  for i = 1:rows (jobs)
    outcomes(i,:) = compare_trial (plan, jobs(i,1), jobs(i,2), jobs(i,3));
  endfor
  if (isempty (jobs))
    outcomes = compare_rehearsal (plan);
  endif
endfunction
