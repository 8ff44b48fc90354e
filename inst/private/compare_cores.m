## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The reports of __ikm_worker__ from this machine's cores, by parcellfun.

function reports = compare_cores (parcel, work, show)

  parcel.tolerance = 0;
  parcel.parent = getpid ();
  workers = min (nproc ("current"), numel (work));
  shares = compare_shares (work, workers);
  worker = @(share) __ikm_worker__ (parcel, share);
  ledger = containers.Map ();
  ledger("reports") = [];
  note = @(varargin) note_reports (ledger, work, show, [varargin{:}]);
  run_all = @() parcellfun (workers, worker, shares, "CumFunc", note);

  unwind_protect
    try
      workers_start (workers);
      note (__ikm__ ("interruptibly", run_all));
    catch failure
      if (! strcmp (failure.identifier, "ikm:worker-trouble"))
        arg_fail ("ikm_compare", "parallel-failed",
                  ["a worker ended early (%s); set UseParallel to false ", ...
                   "to see why"], failure.message);
      endif
    end_try_catch
  unwind_protect_cleanup
    workers_stop ();
  end_unwind_protect
  reports = ledger("reports");

endfunction

## parcellfun calls this as results arrive, and only an error stops it early.
function nothing = note_reports (ledger, work, show, arrived)
  nothing = [];
  reports = [ledger("reports"), arrived];
  ledger("reports") = reports;
  if (! isempty ([reports.trouble]))
    error ("ikm:worker-trouble", "a worker is in trouble");
  endif
  show (sum (work([reports.share])));
endfunction
