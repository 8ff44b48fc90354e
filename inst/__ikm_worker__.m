## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {@var{report} =} __ikm_worker__ (@var{parcel}, @var{share})
## Undocumented internal function of the package ikm.
## @end deftypefn

## Runs the jobs SHARE of compare_workers in another session, which can find
## only a public function by name.  An error would end that session and lose its
## message, so REPORT tells of it: what went wrong, and in which job if any.

function report = __ikm_worker__ (parcel, share)

  report = struct ("share", share, "outcomes", [], "trouble", "", "job", []);
  try
    workers_tie (parcel, "end-with-parent");
    generators = rng_keep ();
    session = carry_enter (parcel.session);
    globals = carry_globals ();
    plan = carry_unpack (parcel.plan);
    for job = share
      report.job = job;
      which_run = num2cell (parcel.jobs(job,:));
      report.outcomes(end+1,:) = compare_trial (plan, which_run{:});
    endfor
    report.job = [];
    carry_unchanged (globals);
    check_rehearsal (parcel, plan, unique (parcel.jobs(share,1))');
  catch failure
    report.trouble = failure.message;
  end_try_catch

endfunction

## Coming last, this also finds a T that the trials have changed.
function check_rehearsal (parcel, plan, methods)
  here = compare_rehearsal (plan, methods);
  there = parcel.rehearsal(methods,:);
  if (! all ((here == there | abs (here ./ there - 1) < parcel.tolerance)(:)))
    error (["a worker's results differ from this session's, as when T ", ...
            "depends on a persistent variable"]);
  endif
endfunction

%!test
%! report = __ikm_worker__ (struct (), 1);
%! assert (isempty (report.outcomes) && ! isempty (report.trouble));
%!testif ; isunix ()
%! report = __ikm_worker__ (struct ("parent", getpid ()), 1);
%! assert (report.trouble, "the session that started this worker has ended");
