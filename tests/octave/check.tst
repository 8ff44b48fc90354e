## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

%!function report = checked (varargin)
%!  report = ikm_check (varargin{:}, "Display", "off");
%!endfunction

## One bad direction in 1000, which no eigenvalue shows.
%!test
%! [Q, ~] = qr (randn (1000));
%! A = Q(:,[2:end, 1]) * diag ([1.02; ones(998, 1); 0.5]) * Q';
%! report = checked (@(x) A * x, randn (1000, 1));
%! assert ([report.noisy, report.sigma, report.expansive], [false, 0, true]);
%! assert (report.lipschitz, 1.02, 1e-6);
%! [x, y] = report.pair{:};
%! assert (norm (A * (x - y)) / norm (x - y), report.lipschitz, 1e-8);

%!test
%! stretch = [linspace(-1, 1, 19999)'; 1.05];
%! assert (checked (@(x) stretch .* x, zeros (20000, 1)).lipschitz, 1.05, 1e-3);

%!assert (checked (@(x) x .^ 2 / 8, 1).expansive)
%!assert (checked (@(x) 1.1i * x, [1; 2]).lipschitz, 1.1, 1e-6)
%!assert (checked (@(x) sqrt (x), 0.1).expansive)
%!assert (! checked (@(x) -x, single (ones (3))).expansive)
%!assert (! checked (@(x) 1e150 - x, 1e150).expansive)

%!test
%! for trial = 1:15
%!   n = randi (30);
%!   T = random_nonexpansive (n, 100 * randn (n, 1));
%!   counted ();
%!   report = checked (@(x) counted (T, x), randn (n, 1), "MaxFunEvals", 500);
%!   assert (! report.expansive && ! report.noisy
%!           && report.lipschitz < 1 + 1e-6);
%!   assert (counted () <= report.funcCount && report.funcCount <= 500);
%! endfor

%!test
%! stretch = [1.05; ones(299, 1)];
%! report = checked (@(x) stretch .* x + randn (300, 1), ones (300, 1));
%! assert (report.noisy && report.expansive);
%! assert (report.sigma, sqrt (300), -0.02);

## It is the mean that counts, not the samples.
%!assert (! checked (@(x) (1 + randn ()) * x, [1; 2]).expansive)
%!assert (checked (@(x) (1.5 + randn ()) * x, [1; 2]).expansive)
%!assert (checked (@(x) x .* ((1:50)' != ceil (50 * rand ())),
%!                 eye (50, 1)).noisy)

%!test
%! p = ikm_problem ("td");
%! report = checked (p.oracle, p.x1);
%! assert (report.noisy && ! report.expansive);

%!test
%! verdict = evalc ("ikm_check (@cos, 1)");
%! assert (! isempty (regexp (verdict, 'proves nothing.*ikm_solve \(T, x1\)')));
%! verdict = evalc ("ikm_check (@(x) randn (), 1, 'MaxFunEvals', 500)");
%! assert (! isempty (regexp (verdict, 'noisy.*ikm_horizon')));

## Each ratio of a linear map is the matrix norm, also for complex data.
%!test
%! for A = {randn(7), randn(5) + 1i * randn(5), sprandn(60, 60, 0.1)}
%!   report = checked (@(x) A{1} * x + 1, zeros (rows (A{1}), 1),
%!                     "MaxFunEvals", 500);
%!   assert ([report.lipschitz, report.lipschitz1, report.lipschitzInf],
%!           cellfun (@(p) norm (full (A{1}), p), {2, 1, Inf}), -1e-5);
%! endfor

## Sound maps that are expansive in the 2-norm are told what holds instead.
%!test
%! options.MaxFunEvals = 3000;
%! cases = {"pagerank", "T", 1, "in the 1-norm"; "em", "T", [], "attracts";
%!          "qlearning", "T", Inf, "in the max-norm";
%!          "qlearning", "oracle", Inf, 'in the max-norm.*"auto"'};
%! for row = cases'
%!   [name, field, norms, finding] = row{:};
%!   p = ikm_problem (name);
%!   verdict = evalc ("report = ikm_check (p.(field), p.x1, options);");
%!   assert (report.expansive && report.attracts);
%!   assert (report.norms(:), norms(:));
%!   assert (! isempty (regexp (verdict, [finding, ".*ikm_solve"])), verdict);
%!   assert (isempty (regexp (verdict, 'too long|ikm_horizon \(')), verdict);
%! endfor

## Too many unknowns to try every direction.
%!test
%! n = 3000;
%! to_hubs = sparse (ceil ((1:n) / 100), 1:n, 0.85, n, n);
%! report = checked (@(x) to_hubs * x + 1, ones (n, 1), "MaxFunEvals", 500);
%! assert ([report.norms, report.lipschitz1, report.lipschitzInf],
%!         [1, 0.85, 85], -1e-4);
%! report = checked (@(x) to_hubs' * x + 1, ones (n, 1), "MaxFunEvals", 500);
%! assert ([report.norms, report.lipschitzInf], [Inf, 0.85], -1e-4);

## KM with step s settles on a slope q if abs (1 - s + s q) < 1.
%!test
%! cases = {@cos, 1, 1; @(x) 0.9995 * x + 1, 0, 1; @(x) tanh(2 * x), 0, 1;
%!          @(x) -x, 1, 1/2; @(x) 1.1i * x, 1, 1/2; @(x) 1 - 50 * x, 0, 1/32;
%!          @(x) 3.9 * x * (1 - x), 0.3, 1/2; @(x) 2 * x + 1, 0, NaN;
%!          @(x) 2 * x, 0, NaN; @(x) x + 1, 0, NaN;
%!          @(x) 1 - 4 * x + 0.01 * randn(), 0, 1/8;
%!          @(x) 1 + 1.01 * x + 0.01 * randn(), 0, NaN};
%! for row = cases'
%!   counted ();
%!   report = checked (@(x) counted (row{1}, x), row{2}, "MaxFunEvals", 1500);
%!   assert ([report.relaxation, report.attracts, report.funcCount],
%!           [row{3}, ! isnan(row{3}), counted()]);
%! endfor
%!assert (! isempty (regexp (evalc ("ikm_check (@(x) 2 * x + 1, 0)"),
%!                           "runs away.*step size.*repels")))

%!test
%! lasterr ("before");
%! checked (@(x) realsqrt (x), 0.5, "MaxFunEvals", 500);
%! assert (lasterr (), "before");

## A struct is checked as the column of its numbers.
%!test
%! T = @(s) struct ("b", {{s.b{1} / 2}}, "a", [s.a(1) + s.b{1}(2), 0]);
%! report = checked (T, struct ("a", [1, 2], "b", {{[3; 4]}}), "MaxFunEvals",
%!                   500);
%! A = [1, 0, 0, 1; 0, 0, 0, 0; 0, 0, 1/2, 0; 0, 0, 0, 1/2];
%! assert ([report.lipschitz, report.lipschitz1, report.lipschitzInf],
%!         [norm(A), norm(A, 1), norm(A, Inf)], 1e-5);
%! assert (cellfun (@(s) size (s.b{1}), report.pair, "UniformOutput", false),
%!         {[2, 1], [2, 1]});
%!assert (! checked (@(c) {single(-c{2}), double(c{1})}, {single(1), 2},
%!                   "MaxFunEvals", 500).expansive)
%!error <ikm_check: T \(x\)\.b is missing>
%! ikm_check (@(s) struct ("a", 1), struct ("a", 1, "b", 2));
