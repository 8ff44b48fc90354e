## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Bad input gets an error that names the cause.

%!function no_output (x)
%!endfunction
%!function y = failing (x)
%!  error ("mine:own", "at %d%%", 50);
%!endfunction

%!test
%! for call = {@() ikm_solve(@failing, 1, 5), @() ikm_solve(@failing, 1), ...
%!             @() ikm_check(@failing, 1), @() ikm_compare(@failing, 1)}
%!   failure = [];
%!   try
%!     call{1} ();
%!   catch failure
%!   end_try_catch
%!   assert ({failure.identifier, failure.message, failure.stack(1).name},
%!           {"mine:own", "at 50%", "failing"});
%! endfor

%!test refuses (@() ikm_solve (@no_output, 1, 5), "no-result",
%!              "returned nothing");
%!test refuses (@() ikm_solve (@(x) no_output (x), 1), "no-result", "nothing");
%!test refuses (@() ikm_solve (@(x) {x}, 1, 5), "invalid-result", "cell");
%!test refuses (@() ikm_solve (@(x) "a", 1, 5), "invalid-result", "string");
%!test refuses (@() ikm_solve (@(x) [], 1, 5), "wrong-size", "0x0.*1x1");
%!test refuses (@() ikm_solve (@(x) [x; 1], [1; 2]), "wrong-size", "3x1.*2x1");
%!test refuses (@() ikm_solve (@(x) x', ones (2, 3)), "wrong-size", "3x2.*2x3");
%!test refuses (@() ikm_solve (@(x) x + x', [1; 2]), "wrong-size", "broadcast");
%!test refuses (@() ikm_solve (eye (2), [1; 2]), "invalid-function", "A \\* x");
%!test refuses (@() ikm_solve ("nosuch", 1), "invalid-function", "nosuch");
%!test refuses (@() ikm_solve (1, @cos, 10), "invalid-call", "order");
%!test refuses (@() ikm_solve (@cos, 10, [1; 2]), "invalid-horizon", "order");
%!test refuses (@() ikm_solve (@cos), "invalid-call", "x1");
%!test refuses (@() ikm_solve (@cos, []), "invalid-start", "empty");
%!test refuses (@() ikm_solve (@cos, [1, NaN]), "invalid-start", "NaN");
%!test
%! for K = {1, 0, -3, 2.5, NaN, Inf, 2i, {5}}
%!   refuses (@() ikm_solve (@cos, 1, K{1}), "invalid-horizon", "K must be");
%!   refuses (@() ikm_schedule (K{1}), "invalid-horizon", "K must be");
%! endfor
%!test
%! for a = [0, -1, 2.02, NaN]
%!   refuses (@() ikm_solve (@cos, 1, 10, "Tuning", a), "invalid-tuning",
%!            "<= 2.01");
%!   refuses (@() ikm_schedule (10, a), "invalid-tuning", "<= 2.01");
%!   refuses (@() ikm_bound (10, a, 1), "invalid-tuning", "<= 2.01");
%! endfor
%!test refuses (@() ikm_solve (@cos, 1, "MaxFunEval", 9), "unknown-option",
%!              "MaxFunEvals");
%!test refuses (@() ikm_solve (@cos, 1, struct ("Metod", "km")),
%!              "unknown-option", "Method");
%!test
%! for name = {"Resume", "Trials", "Seed"}
%!   refuses (@() ikm_solve (@cos, 1, name{1}, 1), "unknown-option",
%!            "; the choices are .*TolFun");
%! endfor
%! refuses (@() ikm_operator ("lasso"), "invalid-call", "; the choices are");
%! refuses (@() ikm_operator ("douglas"), "invalid-call",
%!          'mean "douglas-rachford"');
%! refuses (@() ikm_solve (@cos, 1, "TloFun", 1), "unknown-option", "TolFun");
%!test refuses (@() ikm_solve (@cos, 1, "Method", "newton"), "invalid-option",
%!              "halpern");
%!test refuses (@() ikm_solve (@cos, 1, "TolFun"), "invalid-option",
%!              "no value");
%!test refuses (@() ikm_solve (@cos, 1, 9, "Relaxation", 0.3), "unused-option",
%!              "\"km\"");
%!test refuses (@() ikm_solve (@cos, 1, 9, "MaxIter", 3), "unused-option", "K");
%!test refuses (@() ikm_solve (@cos, 1, "Average", true), "unused-option", "K");
%!test refuses (@() ikm_solve (@cos, 1, 9, "Schedule", ikm_schedule (5)),
%!              "schedule-too-short", "5 entries, and 8");
%!test refuses (@() ikm_solve (@cos, 1, 9, "Method", "km", "Relaxation",
%!                             @(k) k),
%!              "invalid-option", "k = 2");
%!test refuses (@() ikm_solve (@cos, 1, 100, ikm_schedule (100)),
%!              "unknown-option", '"Schedule"');
%!test refuses (@() ikm_schedule (1e12), "out-of-memory", "GB");
%!test refuses (@() ikm_solve (@cos, ones (1e5, 1), 1e9, "KeepIterates", true),
%!              "out-of-memory", "KeepIterates");
%!test refuses (@() ikm_solve (@cos, sparse (1e6, 1e6), 5), "out-of-memory",
%!              "x1");
%!test refuses (@() ikm_bound ([5, 6], 1, [1, 2, 3]), "nonconformant", "1x3");

%!test refuses (@() ikm_operator (), "invalid-call", "gradient");
%!test refuses (@() ikm_operator ("gradient", @sin), "invalid-call", "grad, L");
%!test refuses (@() ikm_operator ("gradient", 1, @sin), "invalid-function",
%!              "grad");
%!test refuses (@() ikm_operator ("gradient", @sin, -1), "invalid-argument",
%!              "L");
%!test refuses (@() ikm_operator ("projections", @abs), "invalid-argument",
%!              "cell");
%!test refuses (@() ikm_prox ("affine", [1, 1; 1, 1], [1; 2]),
%!              "invalid-argument",
%!              "no solution");
%!test refuses (@() ikm_prox ("l1", [1, 2]) (1:3, 1), "wrong-size", "1x2.*1x3");
%!test refuses (@() ikm_prox ("psd") ([1, 2]), "wrong-size", "square");
%!test refuses (@() ikm_check (@(x) [x; 1], 1), "wrong-size", "2x1");
%!test refuses (@() ikm_check (@log, 0), "not-finite", "x1");
%!test refuses (@() ikm_problem ("shift", "Angle", 1), "unknown-option",
%!              "Angle");
%!test refuses (@() ikm_problem ("lp", "Size", 1e7), "out-of-memory", "Size");
%!test refuses (@() ikm_problem ("logistic", ones (3), [1, 2, 3]),
%!              "invalid-argument", "two values");
%!test refuses (@() ikm_compare (@cos), "invalid-call", "x1");
%!test refuses (@() ikm_compare (@cos, 1, [10, 2.5]), "invalid-horizon",
%!              "whole");
%!test refuses (@() ikm_compare (@cos, 1, "Methods", "kn"), "invalid-option",
%!              "km");
%!test refuses (@() ikm_plot (0.5, ikm_schedule (5)), "invalid-argument",
%!              "axes");

## Whatever is put in whichever place, the error is one of ours.
%!test
%! odd = {[], "", "x", {}, {1}, struct(), struct("a", {1, 2}), NaN, -1, 2i, ...
%!        ones(2, 2, 2), @sin, true, int8(3), sparse(2, 2), ["ab"; "cd"]};
%! p = ikm_problem ("rotation");
%! calls = {{@ikm_solve, @(x) x, 1, 5, "Display", "off"}, ...
%!          {@ikm_schedule, 5, 1}, ...
%!          {@ikm_bound, 5, 1, 1, 1, 1}, {@ikm_horizon, 1, 1, 0.1, 0.1}, ...
%!          {@ikm_prox, "ball", 1, 0}, {@ikm_prox, "box", 0, 1}, ...
%!          {@ikm_prox, "affine", 1, 1}, {@ikm_prox, "l1", 1}, ...
%!          {@ikm_operator, "davis-yin", @sin, 1, @abs, @abs, "Step", 1}, ...
%!          {@ikm_operator, "primal-dual", @abs, @abs, 1, 1, "Step", 1}, ...
%!          {@ikm_problem, "logistic", [1; 2], [0; 1], "Bias", 1}, ...
%!          {@ikm_problem, "game", "Payoff", 1, "Seed", 1}, ...
%!          {@ikm_problem, "tv", "Image", 1}, ...
%!          {@ikm_check, @(x) x, 1, "MaxFunEvals", 500, "Display", "off"}, ...
%!          {@ikm_compare, p, 5, "Methods", "km", "Trials", 2, "D", 1}};
%! for name = fieldnames (optimset ("ikm_solve"))'
%!   if (! any (strcmp (name, {"OutputFcn", "Display", "Checkpoint"})))
%!     calls{end+1} = {@ikm_solve, @(x, k) x, 1, 5, name{1}, []};
%!   endif
%! endfor
%! for call = calls
%!   for place = 2:numel (call{1})
%!     for value = odd
%!       changed = call{1};
%!       changed(place) = value;
%!       try
%!         evalc ("[~] = feval (changed{:});");
%!       catch failure
%!         assert (strncmp (failure.identifier, "ikm:", 4),
%!                 "%s, argument %d: %s",
%!                 func2str (changed{1}), place - 1, failure.message);
%!       end_try_catch
%!     endfor
%!   endfor
%! endfor
