## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Ordinary input gives the same result as clean input.

%!function same (T, x1, clean_T, clean_x1)
%!  for horizon = {{12}, {}}
%!    assert (ikm_solve (T, x1, horizon{1}{:}),
%!            ikm_solve (clean_T, clean_x1, horizon{1}{:}));
%!  endfor
%!endfunction

%!test
%! starts = {1:4, sparse([1, 0; 0, 2]), [true, false], ...
%!           uint8([200, 3; 7, 9]), ...
%!           eye(3), eye(3)(:,[2, 1, 3]), int64(5), true, sparse(3)};
%! for x1 = starts
%!   same (@cos, x1{1}, @cos, full (double (x1{1})) + 0);
%! endfor

%!test
%! x1 = rand (2, 3, 2);
%! x = ikm_solve (@(x) cos (x(:,:,:)) + zeros (2, 3, 2), x1, 9);
%! assert (x, reshape (ikm_solve (@cos, x1(:), 9), 2, 3, 2));

%!test
%! for K = {int8(100), uint64(100), single(100), 1e2, sparse(100)}
%!   assert (ikm_solve (@cos, 1, K{1}), ikm_solve (@cos, 1, 100));
%!   assert (ikm_schedule (K{1}), ikm_schedule (100));
%!   assert (ikm_bound (K{1}, int8 (1), true), ikm_bound (100, 1, 1));
%! endfor

%!test
%! warning ("off", "Octave:legacy-function", "local");
%! same ("cos", 1, @cos, 1);
%! same (inline ("cos (x)"), 1, @cos, 1);

%!test
%! clean = ikm_solve (@cos, 1, 9, "Method", "km", "Relaxation", 0.25);
%! foreign = optimset ("TolX", 1e-3, "Jacobian", "off", "Method", "KM");
%! for options = {{"METHOD", "Km", "relaxation", single(0.25), "Tuning", ...
%!                 []}, ...
%!                {foreign, "Relaxation", 0.25}, ...
%!                {optimset(optimset ("fzero"), "Method", "km", "Relaxation",
%!                          0.25)}, ...
%!                {struct("method", "km", "relaxation", 1), "Relaxation", 0.25}}
%!   assert (ikm_solve (@cos, 1, 9, options{1}{:}), clean);
%! endfor

%!test
%! T = @(x) 1i * x + 1;
%! assert (ikm_solve (T, [1; 2], 30),
%!         literal_ikm (T, [1; 2], 30, literal_schedule (30, 1)), 1e-13);
%! assert (ikm_solve (T, [1; 2]), [1; 1] / (1 - 1i), 1e-7);

## Complex only from the fifth call on, and real again at the eighth.
%!test
%! T = @(x, k) merge (k == 8, real (x), x / 2 + 1i * (k >= 5));
%! x = [1; 2];
%! for k = 1:11
%!   x = (x + T (x, k)) / 2;
%! endfor
%! assert (ikm_solve (T, [1; 2], 12, "Method", "km", "PassIteration", true), x,
%!         4 * eps);

%!test
%! x1 = [3; -1; 2];
%! same (@(x) cos (x)', x1, @cos, x1);
%! same (@(x) cos (x)', x1', @cos, x1');
%! same (@(x) sparse (cos (x)), x1, @cos, x1);
%! same (@(x) x > -5, x1, @(x) ones (3, 1), x1);
%! same (@(x) int32 ([1; 2; 3]), x1, @(x) [1; 2; 3], x1);
%! same (@(x) 1:3, x1, @(x) [1; 2; 3], x1);
%! assert (ikm_solve (@(x) single (cos (x)), x1, 9),
%!         ikm_solve (@(x) double (single (cos (x))), x1, 9));
%! assert (ikm_solve (@(x) single (cos (x)), x1), 0.739085 * ones (3, 1), 1e-3);
%! assert (ikm_solve (@(x) double (cos (x)), single (x1), 9),
%!         ikm_solve (@cos, single (x1), 9));

%!function y = keeper (x)
%!  global kept;
%!  y = cos (x);
%!  kept(end+1,:) = {x, x + 0, y, y + 0};
%!endfunction

%!function x = changer (x)
%!  x(1) = cos (x(1));
%!  x(2:end) = cos (x(2:end));
%!endfunction

%!test
%! global kept;
%! x1 = [3; -1; 2];
%! kept = cell (0, 4);
%! same (@keeper, x1, @cos, x1);
%! assert (kept(:,[1, 3]), kept(:,[2, 4]));
%! clear -global kept;
%! same (@changer, x1, @cos, x1);
%! same (@(x) x, x1, @(x) x + 0, x1);
%! same (@(x) reshape (x, 1, 3), x1, @(x) x + 0, x1);
%! constant = [1; 2; 3];
%! same (@(x) constant, x1, @(x) constant + 0, x1);
%! assert ({x1, constant}, {[3; -1; 2], [1; 2; 3]});

%!test
%! inner = @(x) ikm_solve (@(y) (x + y) / 3, 0, "TolFun", 1e-14);
%! assert (ikm_solve (inner, 1, 20), ikm_solve (@(x) x / 2, 1, 20), 1e-13);

%!function y = asks_about_outputs (x)
%!  y = x * isargout (1) / 2;
%!endfunction
%!test
%! [~, residual] = ikm_solve (@asks_about_outputs, 1, 5);
%! assert (residual, quiet_solve (@(x) x / 2, 1, 5).residual);

## The session is left as it was, with either kind of generator.
%!test
%! p = ikm_problem ("rotation");
%! [folders, warnings] = deal (path (), warning ());
%! for kind = {"seed", "state"}
%!   draws = {};
%!   for busy = [false, true]
%!     rand (kind{1}, 3);
%!     randn (kind{1}, 4);
%!     if (busy)
%!       ikm_solve (@cos, 1);
%!       ikm_problem ("lasso");
%!       ikm_operator ("primal-dual", @(x) x, @(x) x, magic (4), ones (4, 1));
%!       [~] = ikm_check (p.oracle, p.x1, "Display", "off", "MaxFunEvals", 500);
%!       [~] = ikm_compare (p, 10);
%!     endif
%!     draws{end+1} = [rand(), randn()];
%!   endfor
%!   assert (draws{2}, draws{1});
%! endfor
%! assert ({path(), warning()}, {folders, warnings});

## An option of ours that has no effect is named, in a struct or a pair.
%!test
%! warning ("error", "ikm:unused-option", "local");
%! p = ikm_problem ("rotation");
%! for call = {@() ikm_compare(p, 20, optimset ("Method", "km")), ...
%!             @() ikm_schedule(9, optimset ("TolFun", 1e-3)), ...
%!             @() ikm_operator("gradient", @sin, 1, struct ("Tuning", 2)), ...
%!             @() ikm_solve(@cos, 1, 9, optimset ("TolX", 1e-3)), ...
%!             @() ikm_solve(@cos, 1, 9, "Previous", 2)}
%!   refuses (call{1}, "unused-option", "ignored|no effect");
%! endfor
%! ## Here the warning would be an error.
%! for solver = {"fzero", "fsolve", "ikm_solve"}
%!   options = optimset (solver{1});
%!   [~] = ikm_compare (p, 20, options);
%!   ikm_schedule (9, options);
%!   assert (ikm_solve (@cos, 1, 9, options), ikm_solve (@cos, 1, 9, []));
%! endfor

%!test
%! slow = {@(x) exp(1e-4i) * x, 1};
%! options = {"Method", "km", "MaxIter", 110000};
%! run = quiet_solve (slow{:}, optimset ("ikm_solve"), options{:});
%! assert (run.iterations, 110000);

%!test
%! for goal = {{7}, {}}
%!   run = quiet_solve (@cos, 1, goal{1}{:}, "Method", "picard");
%!   assert (run.x, ikm_solve (@cos, 1, goal{1}{:}, "Method", "km",
%!                             "Relaxation", 1));
%!   assert (run.method, "picard");
%! endfor
%! assert (ikm_solve (@cos, 1, 3, "Method", "picard"), cos (cos (1)));

## T leaves most starts alone, and draws from any generator, old or new.
%!test
%! draws = {@() rand() > 0.9, @() randn() > 1.3, @() rande() > 2.3, ...
%!          @() randg(1) > 2.3, @() randp(0.1) > 0};
%! for kind = {"seed", "state"}
%!   for draw = draws
%!     for seed = 1:20
%!       cellfun (@(g) g (kind{1}, seed),
%!                {@rand, @randn, @rande, @randg, @randp});
%!       assert (quiet_solve (@(x) x - draw{1} () * x, 1).info, -3);
%!     endfor
%!   endfor
%! endfor

## An error at the solver's own guess is not the user's.
%!function y = guarded (x)
%!  global strays;
%!  unwind_protect
%!    strays += x < 0;
%!    y = max (x - 1, realsqrt (x) ^ 2 / 2) + 0.1;
%!  unwind_protect_cleanup
%!  end_unwind_protect
%!endfunction
%!test
%! global strays;
%! strays = 0;
%! for method = {"auto", "anderson"}
%!   for start = [10, 100, 1000]
%!     lasterr ("before", "mine:before");
%!     assert (ikm_solve (@guarded, start, "Method", method{1}, "History", true,
%!                        "Exact", @guarded), 0.2, 1e-7);
%!     assert (nthargout (1:2, @lasterr), {"before", "mine:before"});
%!   endfor
%! endfor
%! assert (strays > 0);
%! clear -global strays;
%!error <realsqrt> ikm_solve (@(x) realsqrt (x) - 3, 16);
