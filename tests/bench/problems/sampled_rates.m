## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## For each probability in P, the rate of success in about M trials.  Its mean
## is P, for the reason given in sampled_shares.

function rates = sampled_rates (p, m)

  successes = randp (m * p);
  rates = successes ./ (successes + randp (m * (1 - p)));

endfunction
