## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs JOBS, which are rows [method, column, trial], on the package parallel.
## WORK is each job's fraction of the whole, and SHOW tells of progress.  If
## workers cannot give this session's results, it warns, and OUTCOMES is NaN.

function outcomes = compare_workers (plan, jobs, work, show)

  outcomes = NaN (rows (jobs), 2);
  if (! workers_available ("ikm_compare", "trials"))
    return;
  endif

  [parcel, trouble] = make_parcel (plan, jobs);
  if (isempty (trouble))
    reports = gather (plan.parallel, parcel, work, show);
    failed = reports(find (! cellfun ("isempty", {reports.trouble}), 1));
    if (isempty (failed))
      outcomes([reports.share],:) = vertcat (reports.outcomes);
      return;
    endif
    show ([]);
    trouble = failed.trouble;
    if (! isempty (failed.job))
      ## If the fault is T's own, this raises it, with its identifier and stack.
      compare_trial (plan, num2cell (jobs(failed.job,:)){:});
      trouble = ["a trial failed only in a worker: ", trouble];
    endif
  endif
  warning ("ikm:serial-run",
           "ikm_compare: the trials run serially, since %s\n", trouble);

endfunction

## All that a worker needs, as plain data, or else the TROUBLE with that.
function [parcel, trouble] = make_parcel (plan, jobs)
  [parcel, trouble] = deal (struct ("jobs", jobs), "");
  globals = carry_globals ();
  try
    if (! plan.repeatable)
      error (["T's answers depend on more than x and the random numbers; ", ...
              "let it keep no state, and draw from rand, randn or their kin"]);
    endif
    parcel.session = carry_session ();
    parcel.plan = carry_pack (rmfield (plan, "parallel"));
    parcel.rehearsal = compare_rehearsal (plan, 1:rows (plan.settings));
    carry_unchanged (globals);
  catch failure
    trouble = failure.message;
    carry_globals (globals);
  end_try_catch
endfunction

## The workers' reports, until one tells of trouble.
function reports = gather (where, parcel, work, show)
  package = workers_package ();
  if (isa (where, "pconnections"))
    reports = compare_cluster (where, parcel, work, show);
  else
    reports = compare_cores (parcel, work, show);
  endif
endfunction
