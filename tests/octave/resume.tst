## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## ikm_resume and ikm_last: no work is lost.

%!function option = stop_at (updates)
%!  option = {"OutputFcn", @(x, values, ~) values.iteration == updates};
%!endfunction

## Fails once the global count of calls has run down.
%!function y = fragile (T, x)
%!  global calls_left;
%!  if (calls_left-- <= 0)
%!    error ("mine:own", "broken");
%!  endif
%!  y = T (x);
%!endfunction

%!function output = broken_after (calls, T, varargin)
%!  global calls_left;
%!  calls_left = calls;
%!  fail ("[~, ~, ~, ~] = ikm_solve (@(x) fragile (T, x), varargin{:})",
%!        "broken");
%!  clear -global calls_left;
%!  [x, output] = ikm_last ();
%!  output.x = x;
%!endfunction

%!shared T, noisy, x1, settings
%! T = random_nonexpansive (5, randn (5, 1));
%! noisy = @(x) T (x) + 0.1 * randn (5, 1) + 0.1 * (rand () - 0.5);
%! x1 = randn (5, 1);
%! settings = {{}, {"Tuning", 0.3, "Average", true}, {"BatchSize", 2}, ...
%!             {"Method", "km", "Relaxation", 1 ./ (2:40)}, ...
%!             {"Method", "picard"}, {"Method", "halpern"}, ...
%!             {"Method", "fastkm", "Damping", 4, "Previous", 2 * x1}, ...
%!             {"Schedule", ikm_schedule(40, 2), "Previous", 2 * x1}, ...
%!             {"KeepIterates", true}};

%!test
%! for setting = settings
%!   for start = {x1, single(x1), x1 + 1i}
%!     S = @(x) T (real (x)) + 1i * imag (x) / 2;
%!     unbroken = quiet_solve (S, start{1}, 40, setting{1}{:});
%!     for updates = [0, 1, 25, 38, 39]
%!       part = quiet_solve (S, start{1}, 40, setting{1}{:},
%!                           stop_at (updates){:});
%!       same_end (quiet_resume (S, reloaded (part)), unbroken, 1);
%!     endfor
%!   endfor
%! endfor

## Under noise, with either kind of generator, in three parts.
%!test
%! for kind = {"seed", "state"}
%!   for setting = settings
%!     rand (kind{1}, 1);  randn (kind{1}, 2);
%!     unbroken = quiet_solve (noisy, x1, 40, setting{1}{:});
%!     rand (kind{1}, 1);  randn (kind{1}, 2);
%!     part = quiet_solve (noisy, x1, 40, setting{1}{:}, stop_at (9){:});
%!     part = quiet_resume (noisy, reloaded (part, "-binary"), stop_at (30){:});
%!     same_end (quiet_resume (noisy, reloaded (part, "-v7")), unbroken, 2);
%!   endfor
%! endfor

%!test
%! for setting = settings([1:2, 4:end])
%!   unbroken = quiet_solve (T, x1, 40, setting{1}{:});
%!   for calls = [0, 1, 30, 39]
%!     part = broken_after (calls, T, x1, 40, setting{1}{:});
%!     assert (part.funcCount, calls);
%!     same_end (quiet_resume (T, reloaded (part)), unbroken);
%!   endfor
%! endfor
%! assert (broken_after (30, T, x1, 40).x,
%!         literal_ikm (T, x1, 31, literal_schedule (40, 1)), 1e-12);

%!test
%! lambda = {"Relaxation", @(k) 1 / sqrt(k)};
%! part = quiet_solve (T, x1, 40, "Method", "km", lambda{:}, stop_at (7){:});
%! refuses (@() ikm_resume (T, part), "missing-option", "Relaxation");
%! assert (ikm_resume (T, part, lambda{:}),
%!         ikm_solve (T, x1, 40, "Method", "km", lambda{:}));
%! refuses (@() ikm_resume (T, part, "Method", "halpern"), "invalid-option",
%!          "Method cannot change");

## The first call's options may be passed again.
%!test
%! options = optimset (optimset ("ikm_solve"), "Tuning", 2, "TolFun", 1e-9);
%! part = quiet_solve (T, x1, 40, options, stop_at (7){:});
%! same_end (quiet_resume (T, part, options), quiet_solve (T, x1, 40, options),
%!           1);

## The number that T is passed goes on too.
%!test
%! count = @(x, k) x + k;
%! part = quiet_solve (count, 0, 9, "Method", "picard", "PassIteration", true,
%!                     stop_at (4){:});
%! assert (ikm_resume (count, part), sum (1:8));

%!test
%! first = quiet_solve (@cos, 1, 20);
%! for goal = {{}, {30}, {"TolFun", 1e-12}}
%!   run = quiet_resume (@cos, reloaded (first), goal{1}{:});
%!   assert (run.x, fzero (@(x) x - cos (x), [0, 1]), 1e-8);
%!   assert (run.method, "auto");
%!   assert (regexp (run.message, '^the "ikm" run went on as "auto"'), 1);
%!   assert (run.funcCount > 20 && run.funcCount <= 50);
%! endfor
%! assert (ikm_resume (@cos, first, 9, "Method", "km"),
%!         ikm_solve (@cos, first.x, 9, "Method", "km", "Display", "off"));

## Without K: a spent budget, a stop, an error, and a tighter tolerance.
%!test
%! S = @(x) 0.9 * T (x);
%! answer = x1;
%! for k = 1:400
%!   answer = S (answer);
%! endfor
%! for method = {"auto", "km"}
%!   args = {x1, "Method", method{1}, "TolFun", 1e-10};
%!   for part = {quiet_solve(S, args{:}, stop_at (3){:}), ...
%!               broken_after(1, S, args{:})}
%!     run = quiet_resume (S, reloaded (part{1}));
%!     assert ({run.info, run.method, run.x}, {1, method{1}, answer}, 1e-9);
%!   endfor
%!   run = quiet_solve (S, args{:}, "MaxFunEvals", 3, "History", true);
%!   run = quiet_resume (S, run);
%!   assert ([run.info, run.funcCount, run.history.funcCount(end)], [0, 6, 6]);
%!   assert (all (diff (run.history.iteration) > 0));
%!   run = quiet_resume (S, run, "TolFun", 1e-13);
%!   assert ({run.info, run.x}, {1, answer}, 1e-12);
%! endfor

%!test
%! part = quiet_solve (T, x1, 40, stop_at (7){:});
%! for foreign = {3, "run", struct("x", 1), {part}, rmfield(part, "state"), ...
%!                struct("state", struct ("version", 1))}
%!   refuses (@() ikm_resume (T, foreign{1}), "invalid-state", "fourth output");
%! endfor
%! refuses (@() ikm_resume (T, setfield (part, "state", "version", 4)),
%!          "newer-state", "version 4");
%! state = rmfield (part.state, "format");
%! for [value, name] = state
%!   for damaged = {rmfield(part.state, name), ...
%!                  setfield(part.state, name, "odd"), ...
%!                  setfield(part.state, name, -3)}
%!     refuses (@() ikm_resume (T, setfield (part, "state", damaged{1})),
%!              "damaged-state", "checksum");
%!   endfor
%! endfor
%! damaged = part;
%! damaged.state.solver.lagged(3) *= 1 + eps;
%! refuses (@() ikm_resume (T, damaged), "damaged-state", "checksum");
%! refuses (@() ikm_resume (@(x) [x; 1], part), "wrong-size", "6x1.*5x1");
%! refuses (@() ikm_resume (part, T), "invalid-call", "T, output");
%! refuses (@() ikm_resume (T, part, 1, "Method", "km"), "invalid-horizon",
%!          "K must be");

%!test
%! part = quiet_solve (@cos, ones (1e4, 1), 1000, stop_at (3){:});
%! assert (sizeof (part.state) < 4.1 * sizeof (part.x));
%! run = quiet_solve (@cos, ones (1e4, 1));
%! assert (sizeof (rmfield (run.state, "secants")) < 1.1 * sizeof (run.x));
%! assert (columns (run.state.secants.steps) < run.funcCount);

## A history that is too large to copy stays behind, and x goes on.
%!test
%! d = linspace (0, 0.9, 2e5)(:);
%! part = quiet_solve (@(x) d .* x + 1 - d, 0 * d, 5, "Method", "auto");
%! assert (sizeof (part.state) < 1.1 * sizeof (d));
%! run = quiet_resume (@(x) d .* x + 1 - d, part, 5);
%! assert (run.residual < part.residual / 2);
%! assert (regexp (run.message, "^the run went on without its history"), 1);

## More calls later, down to one at a time, are as good as all at once.
%!test
%! p = ikm_problem ("lp", "Size", 60);
%! for method = {"auto", "anderson"}
%!   whole = quiet_solve (p.T, p.x1, 80, "Method", method{1}, "History", true);
%!   run = quiet_solve (p.T, p.x1, 20, "Method", method{1}, "History", true);
%!   for calls = [ones(1, 20), 20, 20]
%!     run = quiet_resume (p.T, run, calls);
%!   endfor
%!   assert (whole.funcCount, 80);
%!   same_end (run, whole);
%! endfor

## The last budget may leave no call to confirm the result.
%!test
%! S = @(x) 0.99 * T (x);
%! for method = {"auto", "ikm", "halpern"}
%!   for budget = {"MaxFunEvals", "MaxIter"}
%!     args = {x1, "Method", method{1}, "TolFun", 1e-3};
%!     run = quiet_solve (S, args{:}, budget{1}, 3);
%!     while (run.info == 0)
%!       run = quiet_resume (S, run);
%!     endwhile
%!     whole = quiet_solve (S, args{:});
%!     same_end (run, rmfield (whole, "funcCount"));
%!     assert (any (whole.funcCount - run.funcCount == 0:2));
%!   endfor
%! endfor

%!test
%! S = @(x) T (x) / 2 + 0.1 * randn (5, 1);
%! randn ("state", 1);
%! whole = quiet_solve (S, x1, 200, "Method", "auto");
%! randn ("state", 1);
%! run = quiet_solve (S, x1, 2, "Method", "auto");
%! while (run.funcCount < 200)
%!   run = quiet_resume (S, run, 1);
%! endwhile
%! same_end (run, whole);
%! ## A tolerance holds on until it is met.
%! run = quiet_solve (S, x1, 10, "Method", "auto", "TolFun", 0.05);
%! while (run.info == 2 && run.funcCount < 2000)
%!   run = quiet_resume (S, run, 10);
%! endwhile
%! assert (run.info, 1);
%! assert (norm (run.x - T (run.x) / 2) < 0.1);

## A stop or an error loses nothing, under any driver.
%!test
%! for setting = {{T, x1}, {T, x1, "Method", "km", "MaxIter", 30}, ...
%!                {T, x1, 20, "Method", "auto"}, ...
%!                {noisy, x1, 60, "Method", "auto"}}
%!   [S, args] = deal (setting{1}{1}, setting{1}(2:end));
%!   rand ("state", 1);  randn ("state", 1);
%!   unbroken = quiet_solve (S, args{:});
%!   rand ("state", 1);  randn ("state", 1);
%!   part = quiet_solve (S, args{:}, stop_at (4){:});
%!   assert (part.info, -1);
%!   same_end (quiet_resume (S, reloaded (part)), unbroken);
%! endfor
%! part = broken_after (31, T, x1, 40, "BatchSize", 4);
%! same_end (quiet_resume (T, part), quiet_solve (T, x1, 40, "BatchSize", 4));

## Under noise, a run ends when several calls in a row fail.
%!test
%! part = broken_after (50, noisy, x1, 200, "Method", "auto");
%! run = quiet_resume (noisy, part);
%! assert ([run.info, run.funcCount], [2, 200]);
%! assert (norm (part.x - T (part.x)) < norm (x1 - T (x1)));

## Without its exact part, as under another build, what it has averaged counts.
%!test
%! randn ("state", 1);
%! S = @(x) x / 2 + 1 + 0.1 * randn (2, 1);
%! part = quiet_solve (S, [0; 0], 4000, "Method", "auto");
%! part.state.exact.build = "another";
%! part.state.exact.words(:) = 255;
%! run = quiet_resume (S, part, 5);
%! assert (run.funcCount, 4005);
%! assert (run.x, [2; 2], 5 * 0.2 / sqrt (4000));
%! assert (run.residualEstimate < 5 * 0.15 / sqrt (4000));

%!test
%! part = quiet_solve (T, x1, 5, "Method", "auto");
%! other = quiet_solve (T, x1, 6, "Method", "auto");
%! other.state.exact = part.state.exact;
%! part.state.exact.words(end-9) += 1;
%! for damaged = {part, other}
%!   refuses (@() ikm_resume (T, damaged{1}), "damaged-state", "exact part");
%! endfor

## HDF5 sorts the fields of a struct.
%!testif HAVE_HDF5
%! S = @(s) struct ("mu", s.mu / 2 + 1, "none", s.none,
%!                  "alpha", {{struct("z", s.alpha{1}.z / 2 + 100, "b", 7)}});
%! start = struct ("mu", 0, "none", zeros (0, 3),
%!                 "alpha", {{struct("z", 0, "b", 0)}});
%! for method = {"ikm", "auto"}
%!   args = {S, start, 40, "Method", method{1}, "UpperBound", ...
%!           setfield(setfield (start, "mu", 3), "alpha",
%!                    {struct("z", 300, "b", 9)})};
%!   part = quiet_solve (args{:}, stop_at (1){:});
%!   part.state.x.none = [];
%!   run = quiet_resume (S, reloaded (part, "-hdf5"));
%!   same_end (run, quiet_solve (args{:}), 1);
%!   assert (fieldnames (run.x), fieldnames (start));
%! endfor

%!test
%! part = quiet_solve (T, x1, 40, stop_at (7){:});
%! digits = save_precision (8);
%! rounded = reloaded (part);
%! save_precision (digits);
%! refuses (@() ikm_resume (T, rounded), "damaged-state", "save_precision");

%!testif HAVE_RAPIDJSON
%! part = jsondecode (jsonencode (quiet_solve (T, x1, 40, stop_at (7){:})));
%! refuses (@() ikm_resume (T, part), "damaged-state", "JSON");

%!test
%! clear __ikm_last__;
%! refuses (@ikm_last, "no-last-run", "cut short");

## What release 0.2.0 stored. The ends come from the formulas written out.
%!test
%! old = load (fullfile (getenv ("IKM_SOURCE"), "tests", "octave", "states",
%!                       "version-1.txt"));
%! A = [0.6, -0.7; 0.7, 0.6];
%! S = @(x) A * x + [1; 0];
%! [start, answer] = deal ([0; 0], (eye (2) - A) \ [1; 0]);
%! steps = @(s) nthargout (4, @literal_ikm, S, start, 50, s);
%! fixed = @(a, b, c) struct ("alpha", a, "beta", b, "lambda", c);
%! inertial = steps (literal_schedule (50, 1))(:,end);
%! run = quiet_resume (S, old.ikm);
%! assert ({run.x, run.history.iteration}, {inertial, [1; 10; 50]}, 1e-12);
%! assert (quiet_resume (S, old.averaged).x,
%!         mean (steps (fixed (0, 0, 0.5))(:,26:50), 2), 1e-12);
%! assert (quiet_resume (S, old.custom).x, steps (fixed (0.2, 0.1, 0.5))(:,end),
%!         1e-12);
%! for method = {"halpern", "fastkm"}
%!   assert (quiet_resume (S, old.(method{1})).x,
%!           quiet_solve (S, start, 50, "Method", method{1}).x, 1e-12);
%! endfor
%! assert (quiet_resume (S, old.finished).x, single (answer), 1e-4);
%! assert (quiet_resume (S, old.searching).x, answer, 1e-7);
%! assert (quiet_resume (S, old.budgeted).x, answer, 1e-12);
%! both = @(s, k) struct ("a", S (s.a), "b", {{1i * s.b{1} / 2 + 1}});
%! assert (quiet_resume (both, old.broken).x.a, inertial, 1e-12);
%! ## As HDF5 would leave it, with no trace of the order of x's fields.
%! sorted = setfield (old.broken, "state", orderfields (old.broken.state));
%! run = quiet_resume (both, sorted);
%! assert (run.x.a, answer, 1e-8);
%! assert (regexp (run.message, "^the run went on from its x alone"), 1);
%!
%! randn ("state", 2);
%! shaken = @(sigma) @(x) S (x) + sigma * randn (2, 1);
%! run = quiet_resume (shaken (0.1), old.noisy_ikm);
%! assert (run.funcCount, 2000);
%! assert (norm (run.x - S (run.x)) < ikm_bound (2000, 1, norm (answer), 0.15));
%! assert (quiet_resume (shaken (1e-9), old.descending).x, answer, 1e-9);
%! ## So near only if the 20000 calls before still count.
%! run = quiet_resume (shaken (0.1), old.noisy, 100);
%! assert (norm (run.x - S (run.x)) < 3 * 0.15 / sqrt (20000));
%! assert (run.residualEstimate < 3 * 0.15 / sqrt (20000));

## The samples that write_states.m has made since version 2; and the same as any
## other build sees them.
%!function old = check_samples (version)
%!  old = load (fullfile (getenv ("IKM_SOURCE"), "tests", "octave", "states",
%!                        sprintf ("version-%d.txt", version)));
%!  A = [0.6, -0.7; 0.7, 0.6];
%!  S = @(x) A * x + [1; 0];
%!  shaken = @(x, n) S (x) + 0.1 * randn (2, 1) / sqrt (n);
%!  answer = (eye (2) - A) \ [1; 0];
%!  inertial = literal_ikm (S, [0; 0], 50, literal_schedule (50, 1));
%!  run = quiet_resume (S, old.ikm);
%!  assert ({run.x, run.history.iteration}, {inertial, [1; 10; 50]}, 1e-12);
%!  both = @(s) struct ("a", S (s.a), "b", {{1i * s.b{1} / 2 + 1}});
%!  old.structured.state.x = orderfields (old.structured.state.x);
%!  assert (quiet_resume (both, old.structured).x.a, inertial, 1e-12);
%!  run = quiet_resume (S, old.batch);
%!  assert ({run.x, run.funcCount}, {inertial, 99}, 1e-12);
%!  randn ("state", 2);
%!  for pass = 1:2
%!    assert (quiet_resume (S, old.searching).x, answer, 1e-7);
%!    assert (quiet_resume (S, old.budgeted, 30).x, single (answer), 1e-5);
%!    ## So near only if the samples before still count.
%!    run = quiet_resume (@(x) shaken (x, 1), old.noisy, 100);
%!    assert (run.funcCount, 20100);
%!    assert ([norm(run.x - S (run.x)), run.residualEstimate]
%!            < 3 * 0.15 / sqrt (20000));
%!    run = quiet_resume (shaken, old.sampled, 2, "Samples", 100);
%!    assert (run.samples, old.sampled.samples + 100);
%!    assert (norm (run.x - S (run.x)) < 3 * 0.15 / sqrt (1e6));
%!    for name = {"searching", "budgeted", "noisy", "sampled"}
%!      old.(name{1}).state.exact.build = "another";
%!    endfor
%!  endfor
%!endfunction

## What release 0.3.0 stored.  As a WarmStart, it has no secants to give.
%!test
%! old = check_samples (2);
%! S = @(x) [0.6, -0.7; 0.7, 0.6] * x + [1; 0];
%! same_end (quiet_solve (S, [0; 0], "WarmStart", old.searching),
%!           quiet_solve (S, [0; 0]));

## What release 0.4.0 stored.
%!test
%! old = check_samples (3);
%! A = [0.6, -0.7; 0.7, 0.6];
%! S = @(x) A * x + [1; 0];
%! for name = {"spanned", "noisy_chain", "entries", "columns"}
%!   old.(name{1}).state.exact.build = "another";
%! endfor
%! ## The secants span the plane, so one guess is enough.
%! exactly = {"TolFun", 1e-9, "MaxFunEvals", 2};
%! assert (quiet_resume (S, old.spanned, exactly{:}).x, (eye (2) - A) \ [1; 0],
%!         1e-9);
%! run = quiet_solve (@(x) A * x + 5, [0; 0], exactly{:},
%!                    "WarmStart", old.chained);
%! assert ({run.x, run.info}, {(eye (2) - A) \ [5; 5], 1}, 1e-9);
%! run = quiet_resume (@(x) S (x) + 1 + 0.1 * randn (2, 1), old.noisy_chain,
%!                     10);
%! assert (run.x, (eye (2) - A) \ [2; 1], 0.2);
%! assert (run.state.earlier_observations,
%!         old.noisy_chain.state.earlier_observations);
%! T = @(x) cos ([1; 0.5] .* x);
%! assert (quiet_resume (T, old.entries).x, iterate (T, [0; 0], 100), 1e-6);
%! ## So near only if the 200 calls before still count.
%! run = quiet_resume (@(x) S (x) + [0, 1] + 0.1 * randn (2), old.columns, 2);
%! assert (run.x, (eye (2) - A) \ [1, 2; 0, 1], 0.04);
