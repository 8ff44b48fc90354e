## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## ikm_start and ikm_tell: a run as a value.

## As quiet_solve, with the run passed through KEEP before each answer.
%!function result = driven (keep, T, varargin)
%!  run = ikm_start (varargin{:}, "Display", "off");
%!  while (! run.done)
%!    run = keep (run);
%!    n = num2cell (run.samples);
%!    if (iscell (run.query))
%!      answer = cellfun (@(x) T (x, n{:}), run.query, "UniformOutput", false);
%!    else
%!      answer = T (run.query, n{:});
%!    endif
%!    run = ikm_tell (run, answer);
%!  endwhile
%!  result = run.output;
%!  [result.x, result.residual, result.info] = deal (run.x, run.residual,
%!                                                   run.info);
%!endfunction

%!function agree (keep, T, varargin)
%!  randn ("state", 1);
%!  unbroken = quiet_solve (T, varargin{:});
%!  randn ("state", 1);
%!  same_end (driven (keep, T, varargin{:}), unbroken);
%!endfunction

%!shared T, noisy, x1, as_is, stored
%! T = random_nonexpansive (5, randn (5, 1));
%! noise = @(n) 0.1 * randn (5, 1) / sqrt (n);
%! noisy = @(x, varargin) 0.8 * T (x) + noise (max ([1, varargin{:}]));
%! x1 = randn (5, 1);
%! as_is = @(run) run;
%! stored = @(run) reloaded (run, "-binary");

## Saved and loaded after every call, each driver ends as the unbroken run.
%!test
%! for method = __ikm__ ("methods")'
%!   for S = {T, noisy}
%!     agree (stored, S{1}, x1, 30, "Method", method{1}, "KeepIterates", true);
%!   endfor
%!   agree (stored, @(x) 0.8 * T (x), x1, "Method", method{1}, "TolFun", 1e-3);
%! endfor
%! agree (stored, noisy, x1, "TolFun", 0.05);
%! agree (stored, noisy, x1, "MaxFunEvals", 40, "Noisy", true);
%! agree (stored, noisy, x1, 25, "Samples", 1e4);
%! agree (stored, noisy, x1, 25, "Samples", 1e4, "Method", "ikm");

%!test
%! for format = {"-text", "-v7"}
%!   agree (@(run) reloaded (run, format{1}), noisy, x1, 15, "Method", "auto");
%! endfor

%!test
%! for setting = {{"BatchSize", 3}, {"BatchSize", @(k) k, "Average", true}, ...
%!                {"BatchSize", 3, "Method", "auto"}, ...
%!                {"Method", "km", "Relaxation", @(k) 1 / k, "Exact", T}, ...
%!                {"Method", "fastkm", "Previous", -x1}, ...
%!                {"Method", "auto", "LowerBound", 0, "TypicalX", 1:5}, ...
%!                {"OutputFcn", @(x, values, ~) values.iteration == 6}}
%!   agree (as_is, noisy, x1, 12, setting{1}{:});
%! endfor

## Single, complex from the first answer or a later one, structs, and a history
## that has to grow.
%!test
%! for K = {[], 20}
%!   agree (stored, @cos, single ([1, 2]), K{1});
%!   agree (stored, @(x) x / 2 + 1i, [1, 2], K{1});
%!   agree (stored, @(x) sqrt (x - 1), 3, K{1});
%!   agree (stored, @(s) struct ("b", cos (s.a), "a", s.b / 2),
%!          struct ("b", 1, "a", 2), K{1});
%! endfor
%! agree (as_is, @(x) [-x(end); x(1:end-1)], eye (60, 1));

## A map that leaves its start alone for a while is seen to draw, as ikm_solve
## sees it.
%!test
%! agree (as_is, @(x) x + (randn () > 1.5) * (1 - x), 0, 60, "Method", "auto");

## Draws of other code in the loop make no exact T noisy.  One costs one call,
## and one in every pass costs the eight repeats of the start.
%!test
%! for goal = {{}, {100, "Method", "auto"}, {200, "TolFun", 0.01}}
%!   alone = quiet_solve (@cos, 1, goal{1}{:});
%!   for draws = {@(calls) calls == 0, @(calls) true; 1, 8}
%!     keep = @(run) {run, rand(draws{1} (run.output.funcCount) + 0)}{1};
%!     run = driven (keep, @cos, 1, goal{1}{:});
%!     assert ({run.x, run.info, run.sigma}, {alone.x, alone.info, 0}, 1e-12);
%!     assert (run.funcCount <= alone.funcCount + draws{2});
%!   endfor
%! endfor

## The queries of a batch share their memory: these copies would take 320 GB.
## Other queries need their own.
%!test
%! large = struct ("a", zeros (4e6, 1), "b", 1);
%! run = ikm_start (large, 10, "BatchSize", 1e4, "Queries", 1e4);
%! assert (numel (run.query), 1e4);
%! refuses (@() ikm_start (large, 10, "Method", "auto", "Queries", 1e4),
%!          "out-of-memory", "Queries");

%!test
%! say = @(~, ~, state) 0 * puts ([state, " "]);
%! shown = evalc ("driven (as_is, @cos, 1, 3, 'OutputFcn', say);");
%! assert (shown, "init iter iter done ");

%!test
%! run = ikm_tell (ikm_start (x1), T (x1));
%! assert ({run.done, run.x, run.info}, {false, x1, 0});
%! assert (run.residual, norm (x1 - T (x1)), 1e-14);
%! assert (ikm_resume (T, run), ikm_solve (T, x1));
%! refuses (@() ikm_tell (run, [1; 2]), "wrong-size", "2x1.*5x1");
%! refuses (@() ikm_tell (run, "a"), "invalid-result", "string");
%! refuses (@() ikm_tell (run), "invalid-call", "run, answer");
%! refuses (@() ikm_tell (x1, run), "invalid-state", "ikm_start");
%! refuses (@() ikm_tell (run.output, x1), "invalid-state", "ikm_start");
%! refuses (@() ikm_start (x1, "UseParallel", true), "unused-option",
%!          "Queries");
%! refuses (@() ikm_solve (T, x1, "Queries", 2), "unused-option", "ikm_start");
%! refuses (@() ikm_start (), "invalid-call", "x1 is needed");
%! several = ikm_start (x1, 9, "BatchSize", 3, "Queries", 2);
%! for answer = {x1, {x1}, {x1, x1, x1}}
%!   refuses (@() ikm_tell (several, answer{1}), "invalid-result",
%!            "each of the 2");
%! endfor
%! run.output.state.exact.build = "another";
%! fail ("ikm_tell (run, x1)", "warning", "another build");

%!test
%! run = ikm_start (x1, 2, "Method", "auto");
%! for calls = 1:6
%!   if (run.done)
%!     refuses (@() ikm_tell (run, x1), "finished-run", "more calls");
%!     run = ikm_start (run, 2);
%!   endif
%!   run = ikm_tell (run, T (run.query));
%! endfor
%! assert (run.x, quiet_solve (T, x1, 6, "Method", "auto").x);

## A batch is the same in parts of any size.
%!test
%! randn ("state", 1);
%! unbroken = quiet_solve (noisy, x1, 9, "BatchSize", 5);
%! randn ("state", 1);
%! same_end (driven (stored, noisy, x1, 9, "BatchSize", 5, "Queries", 3),
%!           unbroken);

## Eight points at a time take few rounds, and cost little accuracy.
%!test
%! S = @(x) [0.8; 0.5; -0.5] .* (x - 1) + 1 + 0.1 * randn (3, 1);
%! limit = 0.1 * norm (1 ./ [0.2, 0.5, 1.5]) / sqrt (96);
%! randn ("state", 1);
%! for trial = 1:10
%!   run = driven (@(run) counted (as_is, run), S, zeros (3, 1), 96,
%!                 "Method", "auto", "Noisy", true, "Queries", 8);
%!   assert ([run.funcCount, counted() <= 20], [96, true]);
%!   errors(trial) = norm (run.x - 1);
%! endfor
%! assert (sqrt (meansq (errors)) < 2.5 * limit);
