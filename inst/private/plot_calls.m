## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs ikm_solve (T, ARGS{:}) on a scalar map, and returns its four outputs in
## a cell.  CALLS has a column [query; answer] for each call of T.

function [solved, calls] = plot_calls (T, args)

  calls = zeros (2, 64);
  count = 0;

  function answer = watched (x, varargin)
    answer = T (x, varargin{:});
    ## Any other answer is for ikm_solve to refuse.
    if ((isnumeric (answer) || islogical (answer)) && isscalar (answer))
      if (count == columns (calls))
        calls(:,2 * count) = 0;
      endif
      count += 1;
      calls(:,count) = [double(x); double(answer)];
    endif
  endfunction

  try
    [solved{1:4}] = ikm_solve (@watched, args{:});
  catch failure
    arg_rethrow ("ikm_cobweb", failure);
  end_try_catch
  calls = calls(:,1:count);

endfunction
