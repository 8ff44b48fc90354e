## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The outcomes of all methods after a few calls, a row for each.  A worker that
## gets the same as the user's session has the same functions and data.

function outcomes = compare_rehearsal (plan)

  ## The session repeats this at the end, so it must be little of the work.
  calls = floor (sum (plan.horizons) * plan.trials / 2000);
  calls = min ([max(calls, 3), 100, plan.horizons(1)]);
  plan.horizons(1) = calls;
  outcomes = [];
  for method = 1:rows (plan.settings)
    if (iscell (plan.settings{method,1}))
      plan.settings{method,1}{1} = min (plan.settings{method,1}{1}, calls);
    endif
    try
      outcomes(end+1,:) = compare_trial (plan, method, 1, 1);
    catch
      ## The method may need more calls.  T can still be tried.
      plan.settings{method,1} = {calls};
      outcomes(end+1,:) = compare_trial (plan, method, 1, 1);
    end_try_catch
  endfor

endfunction
