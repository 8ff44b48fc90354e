## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## All runs of ikm_compare, as arrays of methods by horizons by trials.

function [squares, calls] = compare_trials (plan)

  shape = [size(plan.settings), plan.trials];
  [method, column, trial] = ind2sub (shape, (1:prod (shape))');
  work = plan.horizons(column)(:) / sum (plan.horizons(column));
  started = tic ();
  show = @(part) show_progress (plan.progress, started, part);

  outcomes = NaN (numel (method), 2);
  unwind_protect
    if (isa (plan.parallel, "pconnections") || plan.parallel)
      outcomes = compare_workers (plan, [method, column, trial], work, show);
    endif
    left = isnan (outcomes(:,2));
    done = sum (work(! left));
    shown = tic ();
    for i = find (left)'
      outcomes(i,:) = compare_trial (plan, method(i), column(i), trial(i));
      done += work(i);
      if (toc (shown) > 0.5)
        show (done);
        shown = tic ();
      endif
    endfor
  unwind_protect_cleanup
    show ([]);
  end_unwind_protect
  squares = reshape (outcomes(:,1), shape);
  calls = reshape (outcomes(:,2), shape);

endfunction

## PART is the fraction of the work that is done, or [] to wipe the line.
function show_progress (wanted, started, part)
  if (! wanted || toc (started) < 2)
    return;
  elseif (isempty (part))
    fprintf (stderr, "\r%40s\r", "");
  else
    fprintf (stderr, "\rikm_compare: %3d%%, %d s left     ", floor (100 * part),
             ceil (toc (started) * max (1 / part - 1, 0)));
  endif
endfunction
