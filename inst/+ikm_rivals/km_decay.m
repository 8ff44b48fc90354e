## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## x = ikm_rivals.km_decay (T, x1, K)
##
## Stochastic KM with decaying steps, after Bravo and Cominetti, "Stochastic
## fixed-point iterations for nonexpansive maps: convergence and error bounds".
##
## Step k has length (k + 1)^(-2/3).  That power gives their best bound on the
## last iterate's residual, of order log (K) / K^(1/6).  Nothing is tuned.

function x = km_decay (T, x1, K)

  x = x1;
  for k = 1:K
    x += (k + 1) ^ (-2/3) * (T (x) - x);
  endfor

endfunction
