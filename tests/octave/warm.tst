## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## WarmStart, and the secants in output.state.

## The results of solving the maps MAP (1), ..., MAP (COUNT) in a chain.
%!function runs = chain (map, x, count, varargin)
%!  run = [];
%!  for t = 1:count
%!    runs{t} = run = quiet_solve (map (t), x, varargin{:}, "WarmStart", run);
%!    x = run.x;
%!  endfor
%!  runs = [runs{:}];
%!endfunction

%!function A = with_slopes (slopes)
%!  Q = orth (randn (numel (slopes)));
%!  A = Q * diag (slopes) * Q';
%!endfunction

%!function yes = ends_warm (run)
%!  steps = run.history.procedure(! strcmp (run.history.procedure, "probe"));
%!  yes = strcmp (steps{end}, "warm guess");
%!endfunction

## Once the secants span the space, one guess solves an affine problem.
%!test
%! for n = [1, 12, 90]
%!   [A, B] = deal (with_slopes (linspace (-3, 0.9, n)), randn (n, 12));
%!   runs = chain (@(t) @(x) A * x + B(:,t), zeros (n, 1), 12, "TolFun", 1e-6);
%!   assert ([runs.x], (eye (n) - A) \ B, 1e-5);
%!   assert ([runs.info] == 1);
%!   assert (median ([runs(7:end).funcCount]) <= 3);
%! endfor

## A slope that drifts is followed, also with the default accuracy, and whatever
## the units of the residual and of each entry.
%!test
%! [A, B, b] = deal (with_slopes (linspace (-0.8, 0.8, 20)),
%!                   with_slopes (linspace (-0.1, 0.1, 20)), randn (20, 1));
%! answer = (eye (20) - A - B) \ b;
%! for disguise = {1, 1e3, 1e-4, 1; 1, 1, 1, 10 .^ linspace(-4, 4, 20)'}
%!   [c, u] = disguise{:};
%!   map = @(t) @(x) x + c * (u .* ((A + t / 20 * B) * (x ./ u) + b) - x);
%!   runs = chain (map, zeros (20, 1), 20);
%!   assert (norm (runs(end).x ./ u - answer) < 1e-6 * norm (answer));
%!   cold = quiet_solve (map (20), runs(19).x);
%!   assert (median ([runs(11:end).funcCount]) < 0.45 * cold.funcCount);
%! endfor

%!test
%! problem = sequence_problems (1)(2);
%! X = Y = repmat (problem.x1, 1, 3);
%! [run, kept, calls] = deal ([], [], [0, 0]);
%! for t = 1:40
%!   run = quiet_solve (problem.map (t, X), X(:,1), "TolFun", 1e-8,
%!                      "WarmStart", run);
%!   [y, used, kept] = iqn_ils (problem.map (t, Y), Y(:,1), 1e-8, kept, 8, 1e-2,
%!                              100);
%!   [X, Y] = deal ([run.x, X(:,1:2)], [y, Y(:,1:2)]);
%!   calls += [run.funcCount, used];
%! endfor
%! assert (X, Y, 1e-5);
%! assert (calls(1) < calls(2));

## The run starts at x1, and no old answer counts for the new T.
%!test
%! old = quiet_solve (@(x) x / 2 + 1, 0);
%! run = quiet_solve (@(x) x / 2 + 5, 3, "WarmStart", old, "TolFun", 1e-9,
%!                    "KeepIterates", true);
%! assert ({run.history.x, run.funcCount}, {[3, 10], 2}, 1e-9);
%! assert (ends_warm (run));
%! same_end (quiet_solve (@cos, 1, "WarmStart", []), quiet_solve (@cos, 1));

## An unrelated T costs a few calls.
%!test
%! for slopes = {[0.9, 0.999], [-1, 0.5], [-100, 0]}
%!   ratios = [];
%!   for draw = 1:5
%!     [A, B] = deal (with_slopes (linspace (slopes{1}(1), slopes{1}(2), 15)),
%!                    with_slopes (linspace (-0.7, 0.9, 15)));
%!     b = randn (15, 1);
%!     old = quiet_solve (@(x) A * x + b, 0 * b);
%!     T = @(x) B * tanh (x) + b;
%!     run = quiet_solve (T, 0 * b, "WarmStart", old);
%!     assert ({run.x, run.info}, {iterate(T, 0 * b, 500), 1}, 1e-5);
%!     ratios(draw) = run.funcCount / quiet_solve (T, 0 * b).funcCount;
%!   endfor
%!   assert (median (ratios) <= 1.25);
%! endfor

## Past a bifurcation the old fixed point repels, and the guesses lead to it.
%!test
%! map = @(beta) @(x) [tanh(beta * x(1)); x(2) / 2 + beta];
%! for start = [0.01, -1e-4]
%!   old = quiet_solve (map (0.9), [start; 0]);
%!   run = quiet_solve (map (1.1), [start; 0], "WarmStart", old);
%!   assert (run.x, iterate (map (1.1), [start; 0], 2000), 1e-6);
%! endfor

## The same where the guesses are short, and the repulsion is hidden at first.
%!test
%! old = quiet_solve (@(x) [1 - 0.2 * x(1); 1 - 0.1 * x(2)], [0; 0]);
%! T = @(x) [tanh(2 * x(1)); 3 - 0.1 * x(2)];
%! for goal = {{}, {60, "Method", "auto"}}
%!   run = quiet_solve (T, [1e-5; 0], goal{1}{:}, "WarmStart", old);
%!   assert (run.x, iterate (T, [1e-5; 0], 100), 1e-6);
%! endfor

## Guesses that are taken back leave no trace, though their residual is less.
%!test
%! old = quiet_solve (@(x) [1 - 0.2 * x(1); 1 - 0.1 * x(2)], [0; 0]);
%! T = @(x) [tanh(2 * x(1)); 3 - 0.1 * x(2)];
%! run = quiet_solve (T, [1e-5; 0], "MaxFunEvals", 4, "WarmStart", old);
%! assert (run.x, T ([1e-5; 0]));

## The old secants may be of a point that repels, whether or not the old run has
## noticed that.
%!test
%! for method = {"auto", "anderson"}
%!   old = quiet_solve (@(x) [2; 0.5] .* x + 1, [0; 0], "Method", method{1});
%!   run = quiet_solve (@(x) min ([2; 0.5] .* x + [1; 9], 70), [0; 0],
%!                      "WarmStart", old, "TolFun", 1e-7);
%!   assert (run.x, [70; 18], 1e-6);
%! endfor
%! old = quiet_solve (@(x) 2 * x + 1, 0);
%! old = quiet_solve (@(x) 2 * x + 1, -1, "WarmStart", old, "TolFun", 1e-9);
%! run = quiet_solve (@(x) min (2 * x + 1, 7), 0, "WarmStart", old);
%! assert (run.x, 7, 1e-6);

## A slow old T makes the first guess leap, here to next to another fixed point.
%!test
%! T = @(x) x - sin (x) / 2;
%! for miss = [-0.05, 0.02]
%!   slope = 1 - sin (1) / 2 / (1 + 2 * pi + miss);
%!   old = quiet_solve (@(x) slope * x + 1, 0);
%!   assert (quiet_solve (T, 1, "WarmStart", old).x, 0, 1e-6);
%! endfor

## What T conserves keeps its value: a total, or an entry.
%!test
%! P = [0.8, 0.3, 0.1; 0.1, 0.5, 0.2; 0.1, 0.2, 0.7];
%! for A = {P, [0.8, 0.1, 0.1; 0.1, 0.5, 0.2; 0, 0, 1]}
%!   leaky = A{1} - [0, 0, 0; 0, 0, 0; 0.01, 0.02, 0.3];
%!   old = quiet_solve (@(x) leaky * x + [1; 2; 3], [0; 0; 0]);
%!   run = quiet_solve (@(x) A{1} * x, [5; 0; 1], "WarmStart", old);
%!   assert (run.x, A{1} ^ 500 * [5; 0; 1], 1e-5);
%! endfor

## An entry whose residual is 0 at x1, and at the answer, need not be conserved.
%!test
%! A = [0.5, 0.1; 0.25, 0.5];
%! old = quiet_solve (@(x) (A + 0.01) * x + 1, [0; 0]);
%! run = quiet_solve (@(x) A * x + [1; 0], [0; 0], 12, "WarmStart", old,
%!                    "History", true);
%! assert (run.x, (eye (2) - A) \ [1; 0], 1e-14);
%! assert (run.history.residual(5:end) < 1e-3);

## The chances to reach a goal are the least of many fixed points, since a
## player may also go round in circles.
%!test
%! for draw = 1:8
%!   [next, W] = deal (randi (12, 12, 1), rand (12) .* (rand (12) < 0.25));
%!   [goal, loss] = deal (rand (12, 1), rand (12, 1));
%!   run = [];
%!   for t = 1:5
%!     goal .*= 1 + 0.05 * sin (1:12)';
%!     T = @(x) max (x(next), (W * x + goal) ./ (sum (W, 2) + goal + loss));
%!     run = quiet_solve (T, zeros (12, 1), "WarmStart", run);
%!     assert (run.x, iterate (T, zeros (12, 1), 400), 1e-5);
%!   endfor
%! endfor

## T may fail at a guess.
%!test
%! old = quiet_solve (@(x) 0.99 * x + 1, 0);
%! for T = {@sqrt, @(x) realsqrt (x), @(x) sqrt (abs (x)) / (x > 0)}
%!   assert (quiet_solve (T{1}, 4, "WarmStart", old).x, 1, 1e-6);
%! endfor
%! run = quiet_solve (@realsqrt, 4, "WarmStart", old, "LowerBound", 0.5);
%! assert (run.x, 1, 1e-6);

## After guesses that have gained, "auto" goes on from the best of them.
%!test
%! old = quiet_solve (@cos, 1);
%! T = @(x, k) cos (1.01 * x) / (k != 3);
%! run = quiet_solve (T, old.x, "WarmStart", old, "PassIteration", true,
%!                    "History", true);
%! assert (run.history.residual(end) < 1e-7);
%! assert (run.history.residual(4) < run.history.residual(1) / 8);

## The secants carry the scales of the entries.
%!test
%! problem = sequence_problems (4)(6);
%! n = numel (problem.x1);
%! for units = {ones(n, 1), 10 .^ (6 * rand (n, 1) - 3); 1, 2}
%!   u = units{1};
%!   map = @(t) @(x) u .* problem.map (t, []) (x ./ u);
%!   runs = chain (map, u .* problem.x1, 15);
%!   calls(units{2}) = median ([runs(6:end).funcCount]);
%! endfor
%! assert (calls(2) < 1.7 * calls(1));

## Noise is still found if T draws it from Octave's generators.
%!test
%! old = quiet_solve (@(x) x / 2 + 1, 0);
%! run = quiet_solve (@(x) x / 2 + 1 + 0.1 * randn (), 0, 400, "Method", "auto",
%!                    "WarmStart", old);
%! assert ({run.x, run.sigma}, {2, 0.1}, 0.05);
%! assert (! isfield (run.state, "secants"));

## Single, complex, a matrix, a struct whose fields change their order, a
## budget, and "anderson".
%!test
%! A = with_slopes ([0.9, 0.5, -0.5, -0.9]);
%! [b, c] = deal ([1; 2; 3; 4], [2; 0.5; -1; 1]);
%! solves = @(run, x, c) (norm (x(:) - (eye (4) - A) \ c) < 1e-3 * norm (x(:))
%!                        && ends_warm (run));
%! both = @(map, x1, c, varargin) quiet_solve (map (c), x1, varargin{:},
%!   "History", true, "WarmStart", quiet_solve (map (b + 1i * imag (c)), x1));
%! map = @(c) @(x) reshape (A * x(:) + c, size (x));
%! for args = {{single(0 * b), c}, {0 * b, b + 1i * c}, {zeros(2), c}, ...
%!             {0 * b, c, 4, "Method", "auto"}, ...
%!             {0 * b, c, "Method", "anderson"}}
%!   run = both (map, args{1}{:});
%!   assert (solves (run, run.x, args{1}{2}));
%! endfor
%! parts = @(x) struct ("p", x(1), "q", x(2:4));
%! map = @(c) @(s) parts (A * [s.p; s.q] + c);
%! run = quiet_solve (map (c), orderfields (parts (0 * b), [2, 1]), "TolFun",
%!                    1e-6, "WarmStart", quiet_solve (map (b), parts (0 * b)));
%! assert ({[run.x.p; run.x.q], run.funcCount}, {(eye (4) - A) \ c, 2}, 1e-5);

## An entry may be infinite from the start, or from the first answer on.
%!test
%! map = @(t) @(x) [cos(t * x(1)); -Inf];
%! old = quiet_solve (map (1), [0; 0]);
%! for start = {old.x, [old.x(1); 0]}
%!   run = quiet_solve (map (1.01), start{1}, "WarmStart", old,
%!                      "History", true);
%!   assert (run.x, [iterate(@(x) cos (1.01 * x), 1, 100); -Inf], 1e-6);
%!   assert (ends_warm (run));
%!   assert (nnz (run.state.secants.ages) <= columns (old.state.secants.ages));
%! endfor

## A warm run is resumed, or driven by ikm_tell, to the last bit.
%!test
%! A = with_slopes (linspace (-0.9, 0.9, 10));
%! map = @(t) @(x) A * sin (x) + t;
%! old = quiet_solve (map (0.2), zeros (10, 1));
%! whole = quiet_solve (map (0.25), old.x, "WarmStart", old);
%! part = quiet_solve (map (0.25), old.x, "WarmStart", old, "MaxFunEvals", 2);
%! run = quiet_resume (map (0.25), reloaded (part), "MaxFunEvals", 1000);
%! same_end (run, whole);
%! assert (run.state.secants, whole.state.secants);
%! run = ikm_start (old.x, "WarmStart", reloaded (old));
%! while (! run.done)
%!   run = ikm_tell (run, map (0.25) (run.query));
%! endwhile
%! assert ({run.x, run.output.funcCount}, {whole.x, whole.funcCount});

## Another build goes on from the secants.
%!test
%! [A, b] = deal (with_slopes (1 - logspace (-2, 0, 30)), randn (30, 1));
%! T = @(x) A * x + b;
%! part = quiet_solve (T, 0 * b, "MaxFunEvals", 25);
%! part.state.exact.build = "another";
%! run = quiet_resume (T, part, "MaxFunEvals", 1000);
%! assert (run.x, (eye (30) - A) \ b, 1e-5 * norm (run.x));
%! assert (run.funcCount - 25 < 0.7 * quiet_solve (T, part.x).funcCount);

## The stored secants are differences of calls, and their number has a limit.
%!test
%! A = with_slopes (linspace (-0.9, 0.9, 40));
%! held = quiet_solve (@(x) A * x + 1, zeros (40, 1)).state.secants;
%! assert (held.changes, held.steps - A * held.steps, 1e-12);
%! assert (held.ages == 0);
%! map = @(t) @(x) A * sin (x) + t / 20;
%! held = chain (map, zeros (40, 1), 20)(end).state.secants;
%! assert ({size(held.steps), held.ages(end)}, {[40, 64], 0});
%! assert (issorted (-held.ages) && held.ages(1) > 1);
%! held = chain (map, zeros (40, 1), 3, "Memory", 7)(end).state.secants;
%! assert (columns (held.steps), 7);

## Under noise, the observations of the earlier runs are passed along the chain.
%!test
%! map = @(t) @(x) 0.9 * x + t + 0.1 * randn (2, 1);
%! runs = chain (map, [0; 0], 3, 100, "Method", "auto");
%! earlier = runs(3).state.earlier_observations;
%! held = [runs(1).state.observations, runs(2).state.observations];
%! assert (earlier.answers, [held.answers]);
%! assert (earlier.ages, repelem ([2, 1], cellfun (@numel, {held.weights})));
%! assert (runs(3).x, [30; 30], 1);

%!test
%! old = quiet_solve (@cos, [1; 2]);
%! refuses (@() ikm_solve (@cos, [1; 2], "WarmStart", old.x), "invalid-option",
%!          "WarmStart must be the fourth output");
%! refuses (@() ikm_solve (@cos, [1; 2; 3], "WarmStart", old), "invalid-option",
%!          "2x1.*3x1");
%! refuses (@() ikm_solve (@cos, struct ("a", 1), "WarmStart", old),
%!          "invalid-option", "WarmStart");
%! refuses (@() ikm_solve (@cos, [1; 2], "Method", "km", "WarmStart", old),
%!          "unused-option", "WarmStart");
%! old.state.secants.steps(1) = 0;
%! refuses (@() ikm_solve (@cos, [1; 2], "WarmStart", old), "damaged-state",
%!          "checksum");
