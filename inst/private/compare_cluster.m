## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The reports of __ikm_worker__ from the servers of CONNECTIONS, by netcellfun.

function reports = compare_cluster (connections, parcel, work, show)

  [servers, workers] = workers_servers ("ikm_compare", connections);
  workers = sum (workers);
  ## Other processors and libraries may round in other ways.
  parcel.tolerance = 1e-4;
  shares = compare_shares (work, workers);
  worker = @(share) __ikm_worker__ (parcel, share);

  reports = [];
  try
    [watchers, trouble] = workers_watch (servers);
    if (! isempty (trouble))
      reports = struct ("job", [], "trouble", trouble);
    endif
    ## In rounds, since netcellfun tells nothing until it ends, and closes the
    ## connections if it is stopped.
    while (! isempty (shares)
           && (isempty (reports) || isempty ([reports.trouble])))
      next = 1:min (4 * workers, numel (shares));
      run_all = @() netcellfun (servers, worker, shares(next),
                                "UniformOutput", false);
      reports = [reports, __ikm__("interruptibly", run_all){:}];
      shares(next) = [];
      show (sum (work([reports.share])));
    endwhile
  catch failure
    arg_fail ("ikm_compare", "parallel-failed",
              ["a worker of the cluster ended early (%s); call pconnect ", ...
               "again, or set UseParallel to false to see why"],
              failure.message);
  end_try_catch

endfunction
