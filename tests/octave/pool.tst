## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The workers that call T under UseParallel.  See also tests/e2e/parallel.bats.

%!shared session, auto
%! session = getpid ();
%! auto = {0, 40, "Method", "auto"};

## The run of ikm_solve on two workers, and what it said.
%!function [run, said] = in_workers (varargin)
%!  said = evalc (["run = quiet_solve (varargin{:}, 'UseParallel', true, ", ...
%!                 "'Workers', 2);"]);
%!  assert (waitpid (-1, WNOHANG ()), -1);
%!endfunction

## The run must be the serial one to the last bit, and end near FIXED.
%!function runs_serially (T, fixed, reason, args)
%!  randn ("state", 1);
%!  serial = quiet_solve (T, args{:});
%!  randn ("state", 1);
%!  [run, said] = in_workers (T, args{:});
%!  assert (! isempty (regexp (said, ["ikm_solve: .*serially.*", reason])));
%!  same_end (run, serial);
%!  assert (run.x, fixed, 0.05);
%!endfunction

## signed (folder, y) is y, and leaves a file that names the calling process.
## signed (folder) lists those processes, one for each call, and removes FOLDER.
%!function y = signed (folder, y)
%!  if (nargin == 2)
%!    made = mkdir (folder);
%!    save (tempname (folder, sprintf ("%d-", getpid ())), "y");
%!  else
%!    y = str2double (strtok (readdir (folder)(3:end), "-"));
%!    confirm_recursive_rmdir (false, "local");
%!    rmdir (folder, "s");
%!  endif
%!endfunction

## The pool's answers to the calls with the arguments in LISTS.
%!function [answers, pool] = answers_of (pool, lists)
%!  pool = __ikm_pool__ ("submit", pool, lists);
%!  for i = 1:numel (lists)
%!    [pool, index, outcome] = __ikm_pool__ ("next", pool);
%!    assert ({outcome.error, pool.trouble}, {[], ""});
%!    answers{index} = outcome.answer;
%!  endfor
%!endfunction

## As many workers as asked for make the calls.  The session makes two checks,
## and is left as it was.
%!test
%! state = @() {path(), pwd(), warning(), who("global"), fopen("all"), ...
%!              __ikm__("generators"), getenv("OMP_WAIT_POLICY"), ...
%!              evalin("base", "who"), lasterr(), waitpid(-1, WNOHANG ())};
%! for workers = [1, 3]
%!   [folder, before] = deal (tempname (), state ());
%!   run = quiet_solve (@(x) signed (folder, cos (x)), 1, 4, "BatchSize", 4,
%!                      "UseParallel", true, "Workers", workers);
%!   assert (state (), before);
%!   callers = signed (folder);
%!   assert (numel (setdiff (callers, session)), workers);
%!   assert ([nnz(callers == session), numel(callers)], [2, run.funcCount + 2]);
%!   same_end (run, quiet_solve (@cos, 1, 4, "BatchSize", 4));
%! endfor
%!warning <"Workers" is ignored> ikm_solve (@cos, 1, "Workers", 2);
%!error id=ikm:invalid-option ikm_solve (@cos, 1, "Workers", 0)

## Octave prints these wrongly, or a worker lacks their data.
%!function y = twice_negated (x)
%!  y = x / 2 + - -x / 4 + 1 + 0.01 * randn ();
%!endfunction
%!function y = dealt (x)
%!  c = cell (1, 2);
%!  [c{:}] = deal (x / 2, 1);
%!  y = c{1} + c{2} + 0.01 * randn ();
%!endfunction
%!function y = remembering (x, value)
%!  persistent offset = 1;
%!  if (nargin > 1)
%!    offset = value;
%!  endif
%!  y = x / 2 + offset + 0.01 * randn ();
%!endfunction
%!function y = counting (x)
%!  global tally
%!  tally++;
%!  y = x / 2 + 1 + 0.01 * randn ();
%!endfunction
%!test
%! ## Some versions of Octave print some of these correctly.
%! for map = {@(x) x / 2 + double(0x10) + 0.01 * randn, 32;
%!            @(x) x / 2 + numel("a\0b") + 0.01 * randn, 6;
%!            @twice_negated, 4; @dealt, 2}'
%!   assert (in_workers (map{1}, auto{:}).x, map{2}, 0.05);
%! endfor
%! remembering (0, 5);
%! runs_serially (@remembering, 10, "differs", auto);
%! table = containers.Map ("a", 0.5);
%! runs_serially (@(x) table("a") * x + 1, 2, "class containers.Map", auto);
%!test
%! global tally
%! tally = 0;
%! setappdata (0, "offset", 7);
%! unwind_protect
%!   runs_serially (@(x) x / 2 + getappdata (0, "offset") + 0.01 * randn, 14,
%!                  "differs", auto);
%!   runs_serially (@counting, 2, "change the global tally", auto);
%!   assert (tally, 80);
%! unwind_protect_cleanup
%!   rmappdata (0, "offset");
%!   clear -global tally;
%! end_unwind_protect

## A difference that shows only near the result, or that leads to an error,
## undoes the whole run, in its checkpoint too.
%!test
%! file = tempname ();
%! remembering (0, 16);
%! late = @(x) merge (x > 1, remembering (x), x / 2 + 2 + randn () / 99);
%! randn ("state", 1);
%! [run, said] = in_workers (late, auto{:}, "Checkpoint", file);
%! assert (any (strfind (said, "differs")));
%! assert ({load(file).x, run.funcCount}, {run.x, 40});
%! assert (glob ([file, "*"]), {file});
%! delete (file);
%! assert (run.x, 32, 0.05);
%! ## A worker's second answer is 1, and there T fails.
%! T = @(x) merge (x == 0, 2, round (remembering (0))) * ones (1, x != 1)(1);
%! runs_serially (T, 16, "differs", {0, 5, "Method", "picard", "BatchSize", 2});

## Workers that all read the same stored noise would make the bars too short.
%!function y = next_row (x, data)
%!  persistent row = 0;
%!  y = x / 2 + 1 + data(++row);
%!endfunction
%!test
%! data = 0.01 * randn (200, 1);
%! [run, said] = in_workers (@(x) next_row (x, data), auto{:});
%! assert (any (strfind (said, "depend on its earlier calls")));
%! assert (run.x, 2, 0.05);

## Noise from outside Octave stays in the workers, but hides no difference.
%!function noise = outside ()
%!  stream = fopen ("/dev/urandom");
%!  noise = 0.01 * (mean (fread (stream, 4, "uint16")) / 65535 - 0.5);
%!  fclose (stream);
%!endfunction
%!testif ; isunix ()
%! folder = tempname ();
%! [run, said] = in_workers (@(x) signed (folder, x / 2 + 1 + outside ()),
%!                           zeros (3, 1), auto{2:end});
%! assert (nnz (signed (folder) != session) >= 40);
%! assert ({said, run.x}, {"", [2; 2; 2]}, 0.02);
%! remembering (0, 16);
%! [run, said] = in_workers (@(x) remembering (x) + outside (), auto{:});
%! assert (any (strfind (said, "differs")));
%! assert (run.x, 32, 0.05);

## A call that fails only in a worker is made in the session.  T's own error
## arrives with its identifier and its stack.
%!function y = failing (x, k, how)
%!  y = cos (x);
%!  if (k > 2)
%!    how ();
%!  endif
%!endfunction
%!test
%! args = @(how) {@(x, k) failing(x, k, how), 1, 5, "BatchSize", 2, ...
%!                "PassIteration", true};
%! homesick = args (@() assert (getpid () == session, "not at home"));
%! [run, said] = in_workers (homesick{:});
%! same_end (run, quiet_solve (homesick{:}));
%! assert (numel (strfind (said, "failed in a worker (not at home)")), 1);
%! try
%!   in_workers (args (@() error ("mine:own", "50%% off")){:});
%! catch failure
%! end_try_catch
%! assert ({failure.identifier, failure.message}, {"mine:own", "50% off"});
%! assert (ismember ("failing", {failure.stack.name}));
%! assert (nthargout (2, @ikm_last).funcCount, 4);
%! dying = args (@() kill (getpid (), 9 * (getpid () != session)));
%! refuses (@() ikm_solve (dying{:}, "UseParallel", true, "Workers", 1),
%!          "lost-worker", "died");

## A worker's death costs its call, and no other is lost or made twice.  The
## program that it had started ends too.
%!function y = mortal (x, folder, mark, session)
%!  y = signed (folder, cos (x));
%!  if (getpid () != session && ! isfolder (mark)
%!      && isempty (nthargout (2, @mkdir, mark)))
%!    signed (mark, system ("exec sleep 60", false, "async"));
%!    kill (getpid (), SIG ().KILL);
%!  endif
%!endfunction
%!testif ; isunix ()
%! [folder, mark] = deal (tempname (), tempname ());
%! [run, said] = in_workers (@(x) mortal (x, folder, mark, session), 1, 5,
%!                           "BatchSize", 2);
%! program = load (glob (fullfile (mark, "*")){1}).y;
%! signed (mark);
%! assert ({said, nnz(signed (folder) != session)}, {"", run.funcCount + 1});
%! same_end (run, quiet_solve (@cos, 1, 5, "BatchSize", 2));
%! status = @() nthargout (2, @system, sprintf ("ps -o stat= -p %d", program));
%! wait_until (@() isempty (regexp (status (), '^\s*[^Z\s]')));

## Workers get code as Octave prints it, which differs between its versions.
## T may print, close all files and clear all.
%!function y = bracketed (x, none = [])
%!  s.("v") = [x, -x; [1, 2]]';
%!  [~, at] = max (s.v([1, end]));
%!  y = [s.v(:)', {at, none}{:}, numel({}), cellfun(@(t) [t, 1](1), {7})];
%!  y(2) = [];
%!  switch (x)
%!    case {1, 3}
%!      y(end+1) = numel ("a (b");
%!  endswitch
%!endfunction
%!test
%! T = @(x) {[0, -1; 1, 0] * [x; 1], bracketed(x), [], {}, "{}", {{}, 2}, ...
%!           [[], 5], struct("b", single (1i), "a", {{sparse(2)}})};
%! before = func2str (T);
%! assert (answers_of (__ikm_pool__ ("open", "f", T, true, 1), {{3}}), {T(3)});
%! assert (func2str (T), before);
%! pool = __ikm_pool__ ("open", "f", @(code) eval (code), true, 1);
%! calls = {{"1"}, {"puts (' ')"}, {"evalc ('fclose all; clear all')"}, {"2"}};
%! assert (answers_of (pool, calls), {1, 0, "", 2});

## Each generator is independent between calls and repeats from its own seed,
## for any number of workers.  Those that T does not use stay as they are.
%!test
%! codes = {"rand (500, 1)", "randn (500, 1)", "rande (500, 1)", ...
%!          "randp (9, 500, 1)", "randg (2, 500, 1)"};
%! for workers = 1:2
%!   cellfun (@(code) feval (strtok (code), "state", 1), codes);
%!   pool = __ikm_pool__ ("open", "f", @(code) eval (code), true, workers);
%!   for i = 1:5
%!     before = __ikm__ ("generators");
%!     [draws{workers,i}, pool] = answers_of (pool, repmat ({codes(i)}, 1, 4));
%!     assert (any (__ikm__ ("generators") != before), 1:5 == i);
%!   endfor
%! endfor
%! assert (draws(1,:), draws(2,:));
%! pool = __ikm_pool__ ("open", "f", @(code) eval (code), true, 1);
%! draws = [draws{1,:}, answers_of(pool, {codes(1)})];
%! assert (corr ([draws{:}]), eye (21), 5 / sqrt (500));
