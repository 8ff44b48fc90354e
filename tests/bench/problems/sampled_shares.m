## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The shares of about M agents who choose with probabilities P, which add up
## to 1.  Poisson counts are multinomial given their total, so the shares have
## mean P, at a cost that does not grow with M.

function shares = sampled_shares (p, m)

  counts = randp (m * p);
  shares = counts / sum (counts);

endfunction
