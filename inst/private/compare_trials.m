## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## All runs of ikm_compare, as arrays of methods by horizons by trials.

function [squares, calls] = compare_trials (plan)

  shape = [size(plan.settings), plan.trials];
  [method, column, trial] = ind2sub (shape, 1:prod (shape));
  work = cumsum (plan.horizons(column));
  outcome_of = @(i) compare_trial (plan, method(i), column(i), trial(i));
  if (plan.parallel)
    [outcome_of, guard] = compare_workers (outcome_of, numel (method));
  endif

  outcomes = zeros (numel (method), 2);
  started = tic ();
  next_report = 2;
  unwind_protect
    for i = 1:numel (method)
      outcomes(i,:) = outcome_of (i);
      if (plan.progress && toc (started) > next_report)
        share = work(i) / work(end);
        fprintf (stderr, "\rikm_compare: %3d%%, %d s left     ",
                 floor (100 * share), ceil (toc (started) * (1 / share - 1)));
        next_report = toc (started) + 0.5;
      endif
    endfor
  unwind_protect_cleanup
    if (next_report > 2)
      fprintf (stderr, "\r%40s\r", "");
    endif
  end_unwind_protect
  squares = reshape (outcomes(:,1), shape);
  calls = reshape (outcomes(:,2), shape);

endfunction
