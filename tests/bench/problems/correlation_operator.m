## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A nonexpansive map, of whose fixed points onto_psd is the correlation matrix
## nearest to C.

function T = correlation_operator (C)
  T = douglas_rachford (@onto_psd, @(X) unit_diagonal ((X + C) / 2));
endfunction
