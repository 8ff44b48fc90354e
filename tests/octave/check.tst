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
%!assert (checked (@(x) x .* ((1:50)' != randi (50)), eye (50, 1)).noisy)

%!test
%! p = ikm_problem ("td");
%! report = checked (p.oracle, p.x1);
%! assert (report.noisy && ! report.expansive);

%!test
%! verdict = evalc ("ikm_check (@cos, 1)");
%! assert (! isempty (regexp (verdict, 'proves nothing.*ikm_solve \(T, x1\)')));
%! verdict = evalc ("ikm_check (@(x) randn (), 1, 'MaxFunEvals', 500)");
%! assert (! isempty (regexp (verdict, 'noisy.*ikm_horizon')));
