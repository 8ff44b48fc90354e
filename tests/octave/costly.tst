## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What serves a costly T: Noisy, Samples, UseParallel and Display.

## T (x, n), with a record of each n.
%!function y = sized (T, x, n)
%!  persistent sizes = [];
%!  if (nargin == 0)
%!    [y, sizes] = deal (sizes, []);
%!  else
%!    sizes(end+1) = n;
%!    y = T (x, n);
%!  endif
%!endfunction

%!function [run, sizes] = sampled (T, varargin)
%!  run = quiet_solve (@(x, n) sized (T, x, n), varargin{:});
%!  sizes = sized ();
%!  assert ([run.samples, run.funcCount], [sum(sizes), numel(sizes)]);
%!endfunction

%!function y = slowly (T, x, seconds)
%!  pause (seconds);
%!  y = T (x);
%!endfunction

%!shared T, mean_of
%! mean_of = @(x, n) x / 2 + [1; 2] + randn (2, 1) / sqrt (n);
%! T = @(x) mean_of (x, 100);

%!test
%! randn ("state", 1);
%! [run, n] = sampled (mean_of, [0; 0], 25, "Samples", 1e6, "MinSamples", 50);
%! assert (run.method, "auto");
%! assert (numel (n) <= 25 && min (n) >= 50 && all (n == fix (n)));
%! assert (0.9e6 < sum (n) && sum (n) <= 1e6 && n(1) < max (n) / 10);
%! assert (run.x, [2; 4], 6 * 2 / sqrt (1e6));
%! assert (sqrt (diag (run.covariance)), run.standardError, -1e-10);
%! more = quiet_resume (mean_of, run, 10, "Samples", 3e6);
%! assert (3.6e6 < more.samples && more.samples <= 4e6);
%! run = sampled (mean_of, [0; 0], "Samples", Inf, "TolX", 0.01);
%! assert ({run.info, run.x}, {1, [2; 4]}, 0.02);

## Fixed steps share the samples out equally, which keeps the paper's bound.
%!test
%! [~, n] = sampled (mean_of, [0; 0], 4, "Samples", 42, "Method", "ikm");
%! assert (n, [10, 10, 11, 11]);
%! [~, n] = sampled (mean_of, [0; 0], 4, "Samples", 42, "Method", "fastkm",
%!                   "Previous", [1; 1]);
%! assert (n, [8, 8, 8, 9, 9]);
%! [~, n] = sampled (mean_of, [0; 0], "Samples", 100, "MinSamples", 30,
%!                   "Method", "km");
%! assert (n, [50, 50]);
%! randn ("state", 1);
%! [run, n] = sampled (@(x, n) mean_of (x, n) + [3; 4] / n, [0; 0],
%!                     "Samples", 1e6, "Method", "ikm");
%! assert (n, repmat (1000, 1, 1000));
%! assert (norm (run.x / 2 - [1; 2])
%!         < ikm_bound (1000, 1, norm ([2, 4]), sqrt (2 / 1000), 5));
%!assert (ikm_solve (@(x, n, k) 100 * n + k, 0, 3, "Method", "picard",
%!                   "Samples", 6, "PassIteration", true, "Display", "off"),
%!        202)

%!test
%! for bad = {{"Samples", Inf, "finite unless"}, {"Samples", 2.5, "whole"}, ...
%!            {"Samples", 9, "MinSamples", 10, "at most Samples"}, ...
%!            {"Samples", 9, "Noisy", false, "Noisy is false"}, ...
%!            {10, "Samples", 9, "Method", "km", "at least 10"}, ...
%!            {"Samples", 9, "Method", "km", "TolFun", 1, "no TolFun"}, ...
%!            {"Noisy", true, "needs a goal"}, {"TypicalX", 0, "not 0"}, ...
%!            {"Noisy", true, "Method", "km", "give K"}, ...
%!            {"Checkpoint", 3, "name of a file"}, ...
%!            {"UseParallel", "yes", "connections"}}
%!   refuses (@() ikm_solve (@cos, 1, bad{1}{1:end-1}), "invalid-option",
%!            bad{1}{end});
%! endfor
%! refuses (@() ikm_solve (@cos, 1, "MinSamples", 5), "unused-option",
%!          "Samples");
%! refuses (@() ikm_solve (@cos, 1, 9, "Samples", 99, "BatchSize", 2),
%!          "unused-option", "BatchSize");
%! refuses (@() ikm_solve (@cos, 1, 9, "Samples", 99, "Method", "anderson"),
%!          "unused-option", "anderson");
%!warning <UseParallel" is ignored>
%! ikm_solve (@(x) 1, 1, 9, "UseParallel", true);

## An exact T that draws random numbers is otherwise asked again and again.
%!test
%! S = @(x) cos (x) + 0 * rand ();
%! run = quiet_solve (S, 1, "Noisy", false);
%! assert (run.info == 1 && run.funcCount <= quiet_solve (@cos, 1).funcCount);
%! assert (quiet_solve (S, 1).funcCount > 2 * run.funcCount);

%!test
%! assert (quiet_solve (@cos, 1).covariance, []);
%! wide = @(x) x / 2 + randn (size (x));
%! assert (quiet_solve (wide, ones (501, 1), 20, "Method", "auto").covariance,
%!         []);

## A T that never works shows its own error, though each query may be refused.
%!error id=mine:own
%! ikm_solve (@(x) 1 + error ("mine:own", "no")(), 1, 50, "Method", "auto",
%!            "Noisy", true);

%!test
%! randn ("state", 1);
%! shown = evalc (["ikm_solve (@(x) slowly (T, x, 0.03), [0; 0], 30, ", ...
%!                 "'Method', 'auto', 'Display', 'iter');"]);
%! bar = '([\d.]+) \+- ([\d.e-]+)';
%! found = regexp (shown, ["x = ", bar, ", ", bar, ' +\d+ s left'], "tokens");
%! last = str2double (found{end});
%! assert (abs (last([1, 3]) - [2, 4]) < 3 * last([2, 4]));

%!test
%! for repeat = 1:2
%!   randn ("state", 1);
%!   run{repeat} = quiet_solve (T, [0; 0], 60, "Method", "auto",
%!                              "UseParallel", true);
%! endfor
%! same_end (run{:});
%! assert ({run{1}.funcCount, run{1}.x}, {60, [2; 4]}, 0.15);
%! ## Workers that drew alike would show no noise within a batch.
%! part = quiet_solve (T, [0; 0], 30, "BatchSize", 2, "OutputFcn",
%!                     @(varargin) true);
%! run = quiet_resume (T, part, "UseParallel", true);
%! assert ([run.funcCount, run.sigma], [59, 0.1 * sqrt(2)], [0, 0.07]);

## A stop and a resume count every call, and keep within Samples.
%!test
%! stop = {"OutputFcn", @(x, values, ~) values.iteration == 3};
%! S = @(x, n) sized (mean_of, x, n);
%! randn ("state", 1);
%! unbroken = sampled (mean_of, [0; 0], 10, "Samples", 100, "Method", "ikm");
%! randn ("state", 1);
%! part = quiet_solve (S, [0; 0], 10, "Samples", 100, "Method", "ikm", stop{:});
%! same_end (quiet_resume (S, part), unbroken);
%! assert (sized (), repmat (10, 1, 10));
%! counted ();
%! part = quiet_solve (@(x) counted (@cos, x), 1, 10, stop{:});
%! assert (quiet_resume (@(x) counted (@cos, x), part).funcCount, counted ());
