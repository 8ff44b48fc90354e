## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## ikm_check with few calls.

%!function report = checked (T, x1, budget = 30)
%!  report = ikm_check (T, x1, "MaxFunEvals", budget, "Display", "off");
%!endfunction

## ikm_check seeds the generators itself.  So that its noise differs from test
## to test, a source of normal noise skips a random number of draws.
%!function draw = own_noise (n)
%!  skip = randi (1000);
%!  draw = @() randn (skip + n, 1)(skip+1:end);
%!endfunction
## Noise that seeding cannot repeat, as from an outside program.
%!function draw = outside_noise (n)
%!  table = randn (n, 1000);
%!  draw = @() table(:,next_column ());
%!endfunction
%!function j = next_column ()
%!  persistent last = 0;
%!  j = last = mod (last, 1000) + 1;
%!endfunction

## The budget holds on every path, and the count is right.
%!test
%! rand ("state", 1);  randn ("state", 1);
%! for budget = [30, randi([31, 60]), randi([61, 160])]
%!   n = [1, 2, 7, 40](randi (4));
%!   [own, outside] = deal (own_noise (n), outside_noise (n));
%!   for T = {@(x) x, @(x) 0 * x, @(x) 1 - 50 * x, @(x) 1i * x / 2 + 1, ...
%!            @(x) log(x + 0.5), @(x) x / 2 + own(), @(x) x / 2 + outside(), ...
%!            @(x) x .* own(), @(x) x .* outside(), @(x) x / 2 + 0 * own(), ...
%!            @(x) 1e9 * x + own(), @(x) realsqrt(x) - 1 + own() / 9}
%!     counted ();
%!     report = checked (@(x) counted (T{1}, x), zeros (n, 1), budget);
%!     assert (report.funcCount, counted ());
%!     assert (report.funcCount <= budget);
%!   endfor
%! endfor
%!test
%! refuses (@() ikm_check (@cos, 1, "MaxFunEvals", 29), "invalid-option", "30");

## Noise is found and bracketed, and never taken for a stretch.
%!test
%! rand ("state", 2);  randn ("state", 2);
%! [covered, accused] = deal (0);
%! for trial = 1:30
%!   n = randi (4);
%!   [T, level] = deal (random_nonexpansive (n, randn (n, 1)), 10 ^ -randi (3));
%!   draw = {@own_noise, @outside_noise}{randi(2)} (n);
%!   report = checked (@(x) T (x) + 10 * level * draw (), randn (n, 1));
%!   assert (report.noisy);
%!   covered += prod (report.sigmaRange - 10 * level * sqrt (n)) < 0;
%!   accused += report.expansive;
%!   assert (report.expansive || ismember ("expansive", report.undecided));
%! endfor
%! assert (covered >= 25 && accused == 0);

## All the samples that are seen may stretch by 1.3, and yet the mean does not.
%!test
%! rand ("state", 3);
%! for trial = 1:20
%!   draw = own_noise (2);
%!   T = @(x, e) 1.3 * x * (e(1) < 0.7) + 1 + e(2) / 100;
%!   assert (! checked (@(x) T (x, draw ()), 1).expansive);
%! endfor

## What is plain is said.
%!test
%! rand ("state", 4);  randn ("state", 4);
%! for trial = 1:6
%!   draw = {@own_noise, @outside_noise}{randi(2)} (2);
%!   assert (checked (@(x) 1 - 4 * x + draw () / 100, [0; 0]).expansive);
%!   assert (checked (@(x) x / 4 + 1 + draw () / 100, [0; 0]).attracts);
%!   A = randn (2);
%!   report = checked (@(x) A * x + 1, [0; 0]);
%!   assert ([report.lipschitz, report.lipschitz1, report.lipschitzInf],
%!           [norm(A), norm(A, 1), norm(A, Inf)], -1e-6);
%!   assert (report.expansive, norm (A) > 1);
%!   assert (! any (ismember ({"noisy", "expansive"}, report.undecided)));
%! endfor
%! report = checked (@cos, 1);
%! assert ({report.relaxation, report.undecided}, {1, cell(1, 0)});

## A saddle, a cycle and a drift in noise all look good at first.
%!test
%! rand ("state", 5);  randn ("state", 5);
%! for trial = 1:6
%!   draw = own_noise (1);
%!   for T = {@(x) [0.6; 1.02] .* x + [1; 0.02], ...
%!            @(x) [0.5; -1] .* x + [1; 0.02], @(x) x + 0.1 + draw()}
%!     report = checked (T{1}, -rand (2, 1) / 100);
%!     assert (! report.attracts && ismember ("attracts", report.undecided));
%!   endfor
%! endfor

## What was not tried is not vouched for.
%!test
%! report = checked (@(x) linspace (0, 0.9, 100)' .* x, ones (100, 1));
%! assert (ismember ("expansive", report.undecided));
%! assert (checked (@(x) x / 2 + (rand () < 1e-9), 1).undecided, {"noisy"});
%! verdict = evalc (["ikm_check (@(x) x + randn (2, 1), [0; 0], ", ...
%!                   "'MaxFunEvals', 30)"]);
%! assert (! isempty (regexp (verdict, ["between.*30 calls could not tell:", ...
%!                                      ".*ikm_bound.*settles.*auto"])));
%! assert (isempty (regexp (verdict, "So far|ikm_horizon")));

## Before a long wait, it tells how to shorten it.
%!function y = slow_once (x)
%!  persistent calls = 0;
%!  pause (0.1 * (++calls <= 3));
%!  y = x / 2;
%!endfunction
%!assert (! isempty (regexp (evalc ("ikm_check (@slow_once, 1)"),
%!                           "up to \\d+ minutes; MaxFunEvals")))
