## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## T at a point near the fixed point, as a column of doubles.  It is NaN where
## that lies outside the domain of T: where T raises an error, or turns complex.

function answer = sensitivity_call (problem, x, theta)

  [message, identifier] = lasterr ();
  try
    answer = double (problem.map (x, theta));
  catch
    lasterr (message, identifier);
    answer = NaN (size (x));
  end_try_catch
  if (iscomplex (answer) && isreal (problem.x) && isreal (problem.answer))
    answer = NaN (size (x));
  endif

endfunction
