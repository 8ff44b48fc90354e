## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## counted (T, x) is T (x).  counted () gives the calls since it was last asked.

function y = counted (T, x)

  persistent calls = 0;
  if (nargin == 0)
    [y, calls] = deal (calls, 0);
  else
    calls += 1;
    y = T (x);
  endif

endfunction
