## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

%!shared p, results
%! p = ikm_problem ("rotation", "Angle", 1);
%! results = ikm_compare (p, "Horizons", [20, 200], "Trials", 6, "Seed", 4);

%!test
%! assert (results.methods', {"ikm", "km", "km-sqrt", "km-average", "halpern"});
%! assert (results.calls, repmat ([20, 200], [5, 1, 6]));
%! assert (results.residual, sqrt (meansq (results.samples, 3)), -1e-14);
%! assert (results.slope, diff (log10 (results.residual), 1, 2), 1e-12);
%! assert (results.bound, ikm_bound ([20, 200], [], 1, 0.1));
%! assert (results, ikm_compare (p, [200, 20], "trials", 6, "seed", 4));
%! assert (all (results.samples(:) != ikm_compare (p, [20, 200],
%!                                                 "Trials", 6).samples(:)));

## With T = noise alone, Picard's residual is one draw, whose mean square is 1.
%!test
%! covered = 0;
%! for seed = 1:100
%!   r = ikm_compare (@(x) randn (4, 1) / 2, zeros (4, 1), 2, "Methods",
%!                    "picard",
%!                    "Exact", @(x) 0 * x, "Seed", seed);
%!   covered += r.lower <= 1 && 1 <= r.upper;
%! endfor
%! assert (covered >= 88 && covered < 100);

## The same random numbers for each method, and equal calls with batches.
%!test
%! r = ikm_compare (p, 101, "Methods",
%!                  {"km-sqrt", ...
%!                   {"own", ...
%!                    @(K) {"Method", "km", "Relaxation", 1 / sqrt(K)}}, ...
%!                   {"batch", "Method", "halpern", "BatchSize", 10}, ...
%!                   {"growing", "Method", "halpern", "BatchSize", @(k) k}});
%! assert (r.samples(1,:), r.samples(2,:));
%! assert (r.calls(:,1,1), [101; 101; 101; 1 + sum(1:13)]);

%!test
%! options = {100, "Methods", "km", "Trials", 40};
%! estimate = ikm_compare (p.oracle, p.x1, options{:});
%! assert (estimate.estimated);
%! assert (estimate.residual, ikm_compare (p, options{:}).residual, -0.05);

%!assert (ikm_compare (@(x) 1e9 * x, 1, 100, "Methods", "km").residual, Inf)

%!test
%! table = evalc ("ikm_compare (p, [20, 200], 'Trials', 6, 'Seed', 4)");
%! row = sprintf ("small-step KM %.2e %.2e", results.residual(3,:));
%! assert (! isempty (strfind (regexprep (table, " +", " "), row)));
%! assert (isempty (regexp (evalc ("ikm_compare (p, 20)"), "slope|NaN")));

%!test
%! r = ikm_compare (@(x) x / 2 + 1, 0, [3, 5], "Methods", "picard",
%!                  "Measure", @(x) abs (x - 2));
%! assert (r.residual, [1/2, 1/8]);
%! assert (ikm_compare (p, 5, "Measure", @norm).bound, []);
%! refuses (@() ikm_compare (p, 5, "Measure", @(x) x), "invalid-result",
%!          "Measure must return one number");

## No option is dropped in silence.
%!function text = said (varargin)
%!  text = evalc ("[~] = ikm_compare (varargin{:}, 'K', 5, 'Trials', 1);");
%!endfunction
%!test
%! entry = @(varargin) {p, "Methods", {{"mine", varargin{:}}}};
%! cases = {{p.oracle, p.x1, "D", 1},             "\"D\".*both D and Sigma";
%!          {@cos, 1, "Sigma", 1},                "\"Sigma\".*both D and Sigma";
%!          {setfield(p, "norm", 1), "D", 1},     "\"D\".*2-norm";
%!          entry("Exact", @cos),                 "\"Exact\" of method \"mine";
%!          entry(struct ("history", true)),      "\"History\" of method";
%!          entry("Display", "iter"),             "\"Display\" of method";
%!          entry("PassIteration", true),         "\"PassIteration\" of"};
%! for row = cases'
%!   assert (! isempty (regexp (said (row{1}{:}), row{2})), row{2});
%! endfor
%! assert (said (@cos, 1, "D", 1), "");
%! assert (said (p.oracle, p.x1, "D", 1, "Methods", "rain"), "");
%! assert (said (entry (optimset ("ikm_solve")){:}), "");
%! assert (! isempty (strfind (said (p, struct ("Method", "km")), "Method")));

%!test
%! names = __ikm__ ("methods");
%! r = ikm_compare (@cos, 1, 6, "Methods", names);
%! for i = 1:numel (names)
%!   assert (r.residual(i),
%!           quiet_solve (@cos, 1, 6, "Method", names{i}).residual);
%! endfor

## A struct fares as the array of its entries.  T answers in another order.
%!function x = struct_picard (T, x, K)
%!  for k = 2:K
%!    x = T (x);
%!    assert (fieldnames (x), {"u"; "rest"});
%!  endfor
%!endfunction
%!test
%! flat = @(s) [s.u(:); s.rest{1}];
%! nested = @(v) struct ("rest", {{v(3)}}, "u", v(1:2)');
%! exact = @(v) v([2, 3, 1]) / 2 + 1;
%! oracle = @(v) exact (v) + randn (3, 1) / 9;
%! x1 = struct ("u", [1, 2], "rest", {{3}});
%! T = @(s) nested (oracle (flat (s)));
%! common = {"ikm", "auto", "rain", "vr-ghal"};
%! for known = [false, true]
%!   r = ikm_compare (T, x1, 40, "Methods", [common, {@struct_picard}], "Exact",
%!                    merge (known, @(s) nested (exact (flat (s))), []),
%!                    "Trials", 2);
%!   expected = ikm_compare (oracle, flat (x1), 40, "Trials", 2, "Methods",
%!                           [common, {"picard"}], "Exact",
%!                           merge (known, exact, []));
%!   assert (r.samples(1:4 + known,:), expected.samples(1:4 + known,:), -1e-12);
%!   assert ([r.D, r.sigma], [expected.D, expected.sigma], -1e-12);
%! endfor
%! assert (ikm_compare (struct ("T", @(c) {c{1} / 2}, "x1", {{8}}), 3,
%!                      "Methods", {"picard", @(T, c, K) T (c)},
%!                      "Measure", @(c) c{1}).residual, [2; 4]);
%! refuses (@() ikm_compare (T, x1, 5, "Methods", @(T, s, K) rmfield (s, "u")),
%!          "wrong-size", '"solver 1", x\.u is missing');
%! refuses (@() ikm_compare (T, x1, 5, "Methods", @(T, s, K) T (flat (s))),
%!          "solver-failed", "must be a 1x1 struct");

%!function y = slow (x)
%!  pause (0.03);
%!  y = x;
%!endfunction
%!assert (! isempty (strfind (evalc ("[~] = ikm_compare (@slow, 1, 20);"),
%!                            "s left")))

%!test
%! window = figure ("visible", "off");
%! unwind_protect
%!   [other, ax] = deal (subplot (1, 2, 1), subplot (1, 2, 2));
%!   set (window, "currentaxes", other);
%!   h = ikm_plot (ax, results);
%!   assert (get (h, "displayname"),
%!           [results.labels; {"iKM bound"; "slope -1/2"; "slope -1"}]);
%!   assert (get (h(2), "ydata"), results.residual(2,:));
%!   assert (all ([get(h, "parent"){:}] == ax) && gca () == other);
%!   assert (numel (unique (get (h(1:5), "marker"))), 5);
%!   assert (get (get (ax, "xlabel"), "string"), "horizon K (calls of T)");
%!   run = quiet_solve (@cos, 1, 50, "History", true);
%!   h = ikm_plot (run, "Bound", 0.3, "Labels", "mine");
%!   assert (get (h(1:2), "ydata"), {run.history.residual'; [0.3, 0.3]});
%!   hold on;
%!   later = ikm_plot (run);
%!   assert (isgraphics (h(1)) && ishold ());
%!   assert (! strcmp (get (later, "linestyle"), get (h(1), "linestyle")));
%! unwind_protect_cleanup
%!   close (window);
%! end_unwind_protect
