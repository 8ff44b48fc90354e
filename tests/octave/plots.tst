## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What ikm_plot and ikm_cobweb draw, read back from the lines.

%!shared window, closer, data
%! window = figure ("visible", "off");
%! closer = onCleanup (@() close (window));
%! data = @(h) [get(h, "xdata"); get(h, "ydata")];

## A method keeps its name and colour, whatever the order and the kind of plot.
%!test
%! compared = @(names) ikm_plot (ikm_compare (@cos, 0, 9, "Methods", names),
%!                               "Slopes", "off", "Legend", "off");
%! names = {"km-sqrt", "fastkm", "km", "ikm", "picard", {"mine"}};
%! h = compared (names);
%! assert (get (h, "displayname")', {"small-step KM", "Fast KM", "KM", ...
%!                                   "iKM", "plain iteration", "mine"});
%! colours = get (h, "color");
%! assert (rows (unique (cell2mat (colours), "rows")), 6);
%! assert (get (compared (names([4, 1])), "color"), colours([4, 1]));
%! run = quiet_solve (@cos, 0, 9, "Method", "km", "History", true);
%! assert (get (ikm_plot (run, "Legend", "off")(1), "color"), colours{3});
%! h = nthargout (5, @ikm_cobweb, @cos, 0, 9, "Method", "km", "Relaxation", 1);
%! assert (get (h(3), "color"), colours{5});

%!test
%! run = quiet_solve (@cos, 0, 9, "History", true);
%! h = ikm_plot (run, "Slopes", -1/4, "Legend", "off");
%! assert (get (h, "displayname"), {"iKM"; "slope -1/4"});
%! assert (diff (log (data (h(2))), 1, 2), log (9) * [1; -1/4], 1e-12);
%! refuses (@() ikm_plot (run, "Slopes", "on"), "invalid-option", "Slopes");
%! refuses (@() ikm_plot (run, "Show", "alpha"), "unused-option", "path");
%! refuses (@() ikm_plot (run, "Show", "path"), "no-history", "KeepIterates");

## A history as release 0.1.0 stored it, and then with the estimate.
%!test
%! run = struct ("funcCount", 3, "method", "ikm",
%!               "history", struct ("iteration", (1:3)', "funcCount", (1:3)',
%!                                  "residual", [4; 2; 3]));
%! drawn = @(run) ikm_plot (run, "Slopes", "off", "Legend", "off");
%! assert (data (drawn (run)), [1, 2, 3; 4, 2, 3]);
%! run.history.residualEstimate = [NaN; 1; 0.5];
%! run.history.sigma = [NaN; 2; 2.5];
%! h = drawn (run);
%! assert (get (h, {"displayname", "ydata"}),
%!         {"iKM, single calls", [4, 2, 3]; "iKM, estimate", [NaN, 1, 0.5];
%!          'noise \sigma', [NaN, 2, 2.5]});
%! assert (all (get (h(1), "color") > get (h(2), "color")));
%! run.history.sigma(:) = 0;
%! assert (get (drawn (run), "displayname"), "iKM");

%!test
%! plain = {3, "Method", "km", "Relaxation", 1, "KeepIterates", true};
%! runs = {quiet_solve(@(x) [-x(2); x(1)], [1; 0], plain{:}), ...
%!         quiet_solve(@(x) 1i * x, 1, plain{:})};
%! h = ikm_plot (runs, "Show", "path", "Legend", "off");
%! assert ({data(h(1)), data(h(2))}, repmat ({[1, 0, -1; 0, 1, 0]}, 1, 2));
%! refuses (@() ikm_plot (quiet_solve (@cos, 1, plain{:}), "Show", "path"),
%!          "invalid-argument", "ikm_cobweb");

%!test
%! s = struct ("alpha", 0, "beta", [0, 1, 3], "lambda", [0.5, 0.125, 1]);
%! h = ikm_plot (s, "Show", "step", "Legend", "off");
%! assert (get (h, "ydata"), [1, 0.5]);

%!test
%! h = nthargout (5, @ikm_cobweb, @(x) x / 2, 8, 3, "Method", "km",
%!                "Relaxation", 1);
%! assert (data (h(3)), [8, 8, 4, 4, 2, 2; 8, 4, 4, 2, 2, 1]);
%! assert (data (h(4)), [8, 4, 2; 8, 4, 2]);
%! assert (get (h(1), "ydata"), get (h(1), "xdata") / 2);
%! assert (diff (data (h(2))), [0, 0]);

## iKM's web is that of its queries z_k.
%!test
%! h = nthargout (5, @ikm_cobweb, @cos, 0, 12);
%! x = get (h(4), "xdata");
%! z = x + ikm_schedule (12).beta' .* [0, diff(x)];
%! assert (data (h(3))(:,2:2:22), [z; cos(z)](:,1:11), 1e-13);

## Drawing changes neither the run nor the random numbers after it.
%!test
%! T = @(x, k) cos (x) + randn () / k;
%! options = struct ("PassIteration", true, "Exact", @cos);
%! randn ("state", 1);
%! expected = [nthargout(1:3, @ikm_solve, T, 0, 50, options), randn()];
%! for exact = {[], @cos}
%!   randn ("state", 1);
%!   [x, residual, info, ~, h] = ikm_cobweb (T, 0, 50, options,
%!                                           "Exact", exact{1});
%!   assert ({x, info, randn()}, expected([1, 3, 4]));
%!   assert (all (isfinite (get (h(1), "ydata"))));
%! endfor
%! assert (residual, expected{2});
%! assert (get (h(1), "ydata"), cos (get (h(1), "xdata")));

%!function y = root_or_error (x)
%!  assert (x >= 0);
%!  y = sqrt (x);
%!endfunction
%!test
%! for T = {@sqrt, @root_or_error}
%!   [x, ~, ~, ~, h] = ikm_cobweb (T{1}, 0.01, 60, "Method", "km");
%!   assert (x, 1, 1e-6);
%!   assert (isnan (get (h(1), "ydata")), get (h(1), "xdata") < 0);
%! endfor

## A run that flies off, one that starts at its end, and one with no horizon.
%!test
%! [~, ~, info] = ikm_cobweb (@(x) x ^ 2, 2, 99, "Method", "km",
%!                            "Display", "off");
%! assert (info == -2 && xlim ()(1) < 2 && xlim ()(2) < 500);
%! assert (get (get (gca (), "title"), "string"), "KM: no fixed point found");
%! [~, ~, info, ~, h] = ikm_cobweb (@(x) NaN, 1, 5, "Display", "off");
%! assert (info == -2 && isnan (get (h(3), "xdata")));
%! assert (ikm_cobweb (@sin, 0, 5) == 0 && prod (xlim ()) < 0);
%! assert (ikm_cobweb ("cos", single (1)), single (0.739085), 1e-4);

%!test
%! clf ();
%! [ax, other] = deal (subplot (1, 2, 1), subplot (1, 2, 2));
%! ikm_cobweb (ax, @cos, -3, 9, "Method", "km");
%! hold (ax, "on");
%! ikm_cobweb (ax, @cos, 3, 9);
%! assert (gca () == other && isempty (get (other, "children")));
%! assert (abs (xlim (ax)) > 3);
%! assert (get (findobj (window, "tag", "legend"), "string")(:), {"KM"; "iKM"});

%!test refuses (@() ikm_cobweb (@log, -1, 5), "invalid-result", "complex");
%!test refuses (@() ikm_cobweb (2, 1), "invalid-function", "handle");
%!test refuses (@() ikm_cobweb (@cos, 1i), "invalid-argument", "real");
%!test refuses (@() ikm_cobweb (@(x) [x, x], 1, 5), "wrong-size", "");
%!test refuses (@() ikm_cobweb (@cos, 1, 5, "Metod", "km"), "unknown-option",
%!              "Method");
%!error <^mine$> ikm_cobweb (@(x) error ("my:own", "mine"), 1, 5)

## KM's two other forms go by their own names.
%!test
%! clf ();
%! km = @(varargin) quiet_solve (@cos, 0, 9, "Method", "km", "History", true,
%!                               varargin{:});
%! h = ikm_plot ({km("average", 1), km("Relaxation", 1), km("Average", false)},
%!               "Slopes", "off", "Legend", "off");
%! assert (get (h, "displayname"), {"averaged KM"; "plain iteration"; "KM"});
