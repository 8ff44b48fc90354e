## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## LowerBound and UpperBound.

## T, and a count of the calls that lie outside.
%!function y = fenced (T, x, lower, upper)
%!  persistent outside = 0;
%!  if (nargin == 0)
%!    [y, outside] = deal (outside, 0);
%!  else
%!    outside += any (double (x) < lower | double (x) > upper);
%!    y = T (x);
%!  endif
%!endfunction

%!shared methods, R, answer, lower, upper, box
%! methods = __ikm__ ("methods")';
%! R = [0.6, -0.7; 0.7, 0.6];
%! [answer, lower, upper] = deal ([0.9; 0.1], [0; 0.05], 1);
%! box = {"LowerBound", lower, "UpperBound", upper};

## Without bounds, every method leaves this box on its way.
%!test
%! randn ("state", 1);
%! for method = methods
%!   for goal = {{0, []}, {0, 500}, {0.003, 500}}
%!     [sigma, K] = goal{1}{:};
%!     S = @(x) answer + R * (x - answer) + sigma * randn (2, 1);
%!     run = quiet_solve (@(x) fenced (S, x, lower, upper), [-1; 3], K, box{:},
%!                        "Method", method{1}, "KeepIterates", true,
%!                        "TolFun", merge (isempty (K), 1e-3, []));
%!     assert (fenced (), 0);
%!     seen = [run.x, run.history.x];
%!     assert (all (seen >= lower & seen <= upper));
%!     assert (run.info > 0, run.message);
%!     assert (run.x, answer, 0.03 + 30 * sigma);
%!   endfor
%! endfor

## It is the run on T (P z).
%!test
%! S = @(x) answer + R * (x - answer);
%! P = @(z) min (max (z, lower), upper);
%! for K = [5, 50]
%!   run = quiet_solve (S, [0; 1], K, box{:});
%!   assert (run.x, P (literal_ikm (@(z) S (P (z)), [0; 1], K,
%!                                  literal_schedule (K, 1))), 1e-13);
%!   assert (run.residual, norm (run.x - S (run.x)), 1e-15);
%! endfor

%!test
%! S = @(x) x / 2 + [1; 0.2];
%! for method = methods
%!   for goal = {{}, {"TolFun", 1e-3}, {1000}}
%!     run = quiet_solve (S, [0; 0], goal{1}{:}, "UpperBound", 1.5,
%!                        "Method", method{1});
%!     assert ({run.info, run.x}, {-3, [1.5; 0.4]}, 0.01);
%!     assert (run.residual, norm (run.x - S (run.x)), 1e-8);
%!     assert (any (strfind (run.message, "outside the bounds")));
%!   endfor
%! endfor
%! randn ("state", 1);
%! for goal = {{300}, {"TolFun", 0.02}}
%!   run = quiet_solve (@(x) S (x) + 0.1 * randn (2, 1), [0; 0], goal{1}{:},
%!                      "UpperBound", 1.5, "Method", "auto");
%!   assert ({run.info, run.x(1), run.residual}, {-3, 1.5, 0.25}, 0.06);
%! endfor
%!warning id=ikm:outside-bounds ikm_solve (@cos, 1, "LowerBound", 0.8);

## A fixed point on a bound is inside. Clipping T's answers would move it by
## 0.04 and more.
%!test
%! [x, ~, info] = ikm_solve (@(x) R * x, [1; 1], "LowerBound", [0; -Inf]);
%! assert ({x, info}, {[0; 0], 1}, 1e-7);
%! randn ("state", 1);
%! for trial = 1:10
%!   run(trial) = quiet_solve (@(x) x / 2 + 0.1 * randn (), 1, 1000,
%!                             "Method", "auto", "LowerBound", 0);
%! endfor
%! assert (mean ([run.x]) < 0.015 && sum ([run.info] == 2) >= 8);

## In single precision, 0.1 rounds up and 0.7 down.
%!test
%! x = quiet_solve (@(x) x / 2 + [1, -1], single ([0, 1]),
%!                  "LowerBound", [-9, 0.7], "UpperBound", [0.1, 9]).x;
%! assert (double (x(1)) <= 0.1 && double (x(2)) >= 0.7);
%! assert (x, single ([0.1, 0.7]), 1e-7);
%! s = quiet_solve (@(s) struct ("a", s.a / 2 + 1, "b", s.b / 2 + 1),
%!                  struct ("a", single (0), "b", 0),
%!                  "UpperBound", struct ("b", 0.1, "a", 0.1)).x;
%! assert (double (s.a) <= 0.1 && s.b == 0.1);

## They hold on, until others are given.
%!test
%! S = @(x) x / 2 + 1 + 0.01 * randn ();
%! run = quiet_solve (S, 0, 50, "Method", "auto", "UpperBound", 1);
%! assert (quiet_resume (S, run, 50).x, 1);
%! assert (quiet_resume (S, run, 50, "UpperBound", 3).x, 2, 0.03);

%!test
%! refuses (@() ikm_solve (@cos, 1, "LowerBound", 2, "UpperBound", 1),
%!          "invalid-option", "above UpperBound");
%! refuses (@() ikm_solve (@cos, [1, 2], "LowerBound", 1:3), "invalid-option",
%!          "LowerBound.*1x2");
%! refuses (@() ikm_solve (@cos, 1, "UpperBound", NaN), "invalid-option",
%!          "Inf for no bound");
%! refuses (@() ikm_solve (@cos, 1i, "UpperBound", 1), "invalid-option",
%!          "real x");
%! refuses (@() ikm_solve (@sqrt, -1, "UpperBound", 1), "invalid-result",
%!          "complex");
