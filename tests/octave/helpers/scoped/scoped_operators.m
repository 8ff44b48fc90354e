## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Noisy operators that reach functions which only this file can see.

function operators = scoped_operators ()

  function y = nested (x)
    y = factor * x + randn ();
  endfunction

  factor = 0.25;
  operators.sub = @halve;
  operators.private = @third;
  operators.calls = @(x) halve (third (x)) + factor;
  operators.names = @(x) arrayfun (@halve, x);
  operators.remembering = @remembering;
  operators.nested = @nested;

endfunction

function y = halve (x)
  y = third (x) / 2 + jitter ();
endfunction

function y = jitter ()
  y = rand ();
endfunction

function y = remembering (x, value)
  persistent factor = 0.5;
  if (nargin > 1)
    factor = value;
  endif
  y = factor * x + randn ();
endfunction
