## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Handles of k in the option Schedule.

%!shared T, handles, tabulated
%! T = @(x) [cos(x(2)); 0.9 * x(1)];
%! handles = struct ("alpha", @(k) k / (4 * k + 3), "beta", @(k) 1 / k,
%!                   "lambda", @(k) 0.3 + 0.5 / k);
%! tabulated = @() structfun (@(f) arrayfun (f, 1:500), handles,
%!                            "UniformOutput", false);

%!test
%! [before, x] = deal ([2; 1], [1; 0]);
%! for k = 1:19
%!   y = x + handles.alpha (k) * (x - before);
%!   z = x + handles.beta (k) * (x - before);
%!   [before, x] = deal (x, y + handles.lambda (k) * (T (z) - y));
%! endfor
%! run = quiet_solve (T, [1; 0], 20, "Schedule", handles, "Previous", [2; 1]);
%! assert (run.x, x, 1e-14);
%! assert (run.z, x + (x - before) / 20, 1e-14);

## Handles give the bits that vectors give, with K and without it.
%!test
%! vectors = tabulated ();
%! mixed = setfield (vectors, "beta", handles.beta);
%! for goal = {{20}, {20, "BatchSize", 2}, {20, "Average", true}, {}, ...
%!             {400, "TolFun", 1e-5}}
%!   solve = @(s) quiet_solve (T, [1; 0], goal{1}{:}, "Schedule", s).x;
%!   assert ([solve(handles), solve(mixed)], repmat (solve (vectors), 1, 2));
%! endfor

## A stopped run goes on where it was, once it has the handles again.
%!test
%! stop = {"OutputFcn", @(x, values, state) values.iteration == 7};
%! for goal = {{20}, {}}
%!   run = quiet_solve (T, [1; 0], goal{1}{:}, "Schedule", handles, stop{:});
%!   assert (run.info, -1);
%!   refuses (@() ikm_resume (T, run), "missing-option", "Schedule");
%!   assert (ikm_resume (T, run, "Schedule", handles),
%!           quiet_solve (T, [1; 0], goal{1}{:}, "Schedule", tabulated ()).x);
%! endfor

%!test
%! s = setfield (handles, "lambda", @(k) k / 3);
%! refuses (@() ikm_solve (@cos, 1, 9, "Schedule", s), "invalid-option",
%!          'Schedule.lambda must be in \(0, 1\], not 1.33.*k = 4');
%! s = setfield (handles, "beta", @(k) [k, k]);
%! refuses (@() ikm_solve (@cos, 1, 9, "Schedule", s), "invalid-option",
%!          "beta.*k = 1");

%!test
%! window = figure ("visible", "off");
%! closer = onCleanup (@() close (window));
%! refuses (@() ikm_plot (handles), "invalid-argument", "field K");
%! h = ikm_plot (setfield (handles, "K", 4), "Show", "beta");
%! assert (get (h, "ydata"), 1 ./ (1:4));
