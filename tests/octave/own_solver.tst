## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A user's own solver in ikm_compare.

%!shared p, run
%! p = ikm_problem ("rotation", "Angle", 1);
%! run = @(solver, varargin) ikm_compare (p, 9, "Methods", {{"mine", solver}},
%!                                        "Trials", 2, varargin{:});

## KM at 1/2, as ikm_solve runs it, with draws of its own in between.
%!function x = restless_km (T, x, K)
%!  for k = 2:K
%!    x = (x + T (x)) / 2;
%!    randn ("state", k);
%!    [rand(3), randn(3), rande(3), randg(2, 3), randp(2, 3)];
%!  endfor
%!endfunction

%!test
%! every = @(x) p.T (x) + rand + randn (2, 1) + rande + randg (2) + randp (2);
%! before = {rand("state"), randn("state")};
%! for oracle = {p.oracle, every}
%!   r = ikm_compare (oracle{1}, p.x1, [5, 30], "Exact", p.T, "Trials", 3,
%!                    "Methods", {"km", @restless_km, "ikm", @ikm_solve, ...
%!                                @(T, x1, K) x1});
%!   assert (r.methods', {"km", "restless_km", "ikm", "ikm_solve", "solver 5"});
%!   assert (r.samples([2, 4],:), r.samples([1, 3],:), -1e-12);
%!   assert (r.samples(5,:), repmat (2 * sin (1 / 2), 1, 6), -1e-14);
%!   assert (r.calls([2, 5],:,1), [4, 29; 0, 0]);
%! endfor
%! assert ({rand("state"), randn("state")}, before);

## ikm_solve finds the noise in this T as soon as in the oracle itself.
%!test
%! auto = {"Method", "auto"};
%! assert (run (@(T, x, K) ikm_solve (T, x, K, auto{:}), "K", 99).samples,
%!         run (@(K) auto, "K", 99).samples, -1e-12);

## Its draws are not T's noise over again, and differ from trial to trial.
%!test
%! r = ikm_compare (@(x) randn (), 0, 2, "Measure", @abs, "Methods",
%!                  {@(T, x, K) randn (), @(T, x, K) T (x)});
%! assert (numel (unique (r.samples)), 20);

%!function x = pairs (T, x, K)
%!  [a, b] = T (1, 3);
%!  [c, d] = T (1, 3);
%!  x = (b - 3 * a == 0 && d - 3 * c == 0 && a != c && T (1) != c);
%!endfunction
%!test
%! T = @(x) x * (randi (1e6) + round (1e3 * (randn + rande + randg (2)))
%!               + randp (9));
%! r = ikm_compare (T, 1, 5, "Methods", @pairs, "Measure", @double);
%! assert ([r.samples(:), r.calls(:)], repmat ([1, 5], 10, 1));
%! refuses (@() ikm_compare (T, 1, 4, "Methods", @pairs), "over-budget",
%!          "\"pairs\" called T more than K = 4 times");

## Noise from outside Octave's generators cannot be had twice.
%!function y = outside (x)
%!  persistent calls = 0;
%!  y = sin (++calls);
%!endfunction
%!test
%! for method = {@pairs, "halpern-page", "vr-ghal"}
%!   refuses (@() ikm_compare (@outside, 9, 99, "Methods", method),
%!            "solver-failed", "cannot be repeated");
%! endfor

%!function x = stubborn (T, x, K)
%!  for k = 1:K + 1
%!    try
%!      x = T (x);
%!    end_try_catch
%!  endfor
%!endfunction
%!function x = endless (T, x, K)
%!  while (true)
%!    x = T (x);
%!  endwhile
%!endfunction
%!function silent (T, x, K)
%!endfunction
%!test
%! cases = {@stubborn,               "over-budget",    "more than K = 9";
%!          @endless,                "over-budget",    "more than K = 9";
%!          @(T, x, K) x',           "invalid-result", "1x2 double.*size 2x1";
%!          @(T, x, K) {1; 2},       "invalid-result", "2x1 cell";
%!          @(T, x, K) T (x'),       "solver-failed",  "called T at a 1x2";
%!          @(T, x, K) T (x, x),     "solver-failed",  '\[Tx, Ty\] = T \(x, y';
%!          @(T, x, K) T (),         "solver-failed",  "call T as";
%!          @(T, x, K) x(3),         "solver-failed",  "K = 9: .*out of bound";
%!          @silent,                 "solver-failed",  "too many outputs";
%!          @(T, x) T (x),           "invalid-option", '@\(T, x1, K\)';
%!          @(K) 1,                  "invalid-option", "it gave 1"};
%! for row = cases'
%!   refuses (@() ikm_compare (p, 9, "Methods", {{"mine", row{1}}}), row{2},
%!            ["\"mine\".*", row{3}]);
%! endfor
%! refuses (@() ikm_compare (p, "Methods", {"mine", @endless}),
%!          "invalid-option", "braces");
%! refuses (@() ikm_compare (p, "Methods", @(K) {}), "invalid-option",
%!          "must be a solver");

%!function x = faulty (T, x, K)
%!  error ("at %d%%", 50);
%!endfunction
%!test
%! failure = [];
%! try
%!   run (@faulty);
%! catch failure
%! end_try_catch
%! assert (failure.message,
%!         "ikm_compare: method \"mine\" failed at K = 9: at 50%");
%! assert (failure.stack(1).name, "faulty");

%!assert (run (@(T, x, K) NaN * x).residual, Inf)
%!assert (ikm_compare (@(x) x ^ 2, 1, 5, "Methods", @(T, x, K) 1e200).residual,
%!        Inf)

## k is the number of the call, and a pair has one k.
%!function x = numbered (T, x, K)
%!  x(1) = T (x)(1);
%!  [a, b] = T (x, x);
%!  x(2:4) = [a(1), b(1), T(x)(1)];
%!endfunction
%!assert (ikm_compare (@(x, k) k + 0 * x, zeros (1, 4), 4, "Methods", @numbered,
%!                     "PassIteration", true,
%!                     "Measure", @(x) polyval (x, 10)).residual, 1224)

## A solver may run a comparison of its own.
%!function x = nesting (T, x, K)
%!  x = T (x);
%!  [~] = ikm_compare (@cos, 1, 20, "Methods", "km-decay");
%!  x = T (x);
%!endfunction
%!assert (run (@nesting), run (@(T, x, K) T (T (x))))
