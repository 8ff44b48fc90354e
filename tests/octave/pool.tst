## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The workers that call T under UseParallel.  See also tests/e2e/parallel.bats.

%!shared session
%! session = getpid ();

%!function pool = open_pool (T)
%!  pool = __ikm_pool__ ("open", "ikm_solve", T, true);
%!endfunction
## The pool's T runs the text in each of the entries of CODE.
%!function [answers, errors, pool] = run_each (pool, code)
%!  [answers, errors, pool] = __ikm_pool__ ("map", pool, num2cell (code));
%!endfunction
%!function y = evaluate (code)
%!  eval (["y = ", code, ";"]);
%!endfunction
%!function state = session_state ()
%!  state = {path(), pwd(), warning(), who("global"), __ikm__("generators"), ...
%!           fopen("all"), getenv("OMP_WAIT_POLICY"), evalin("base", "who"), ...
%!           lasterr(), waitpid(-1, WNOHANG ())};
%!endfunction

## The same workers answer throughout, in order, and leave no trace.
%!testif ; ! isempty (pkg ("list", "parallel"))
%! before = session_state ();
%! pool = open_pool (@evaluate);
%! assert (pool.size, nproc ("current"));
%! ids = @() unique ([run_each(pool, repmat ({"getpid ()"}, 1, pool.size)){:}]);
%! workers = ids ();
%! assert (numel (setdiff (workers, session)), pool.size);
%! [answers, errors, pool] = run_each (pool, ...
%!   {"system ('sleep 0.1')"; "error ('mine:own', '50%% off')";
%!    "struct ('b', single (1i), 'a', {{sparse(2)}})"; "containers.Map ()"});
%! assert (answers, {0; []; struct("b", single (1i), "a", {{sparse(2)}}); []});
%! assert (fieldnames (answers{3}), {"b"; "a"});
%! assert (errors(1:3),
%!         {[]; struct("message", "50% off", "identifier", "mine:own"); []});
%! assert (any (strfind (errors{4}.message, "containers.Map")));
%! assert (run_each (pool, cell (1, 0)), cell (1, 0));
%! assert (ids (), workers);
%! __ikm_pool__ ("close", pool);
%! assert (session_state (), before);
%! __ikm_pool__ ("close", pool);

## Workers get code as Octave prints it, which differs between its versions.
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
%!testif ; ! isempty (pkg ("list", "parallel"))
%! T = @(x) {getpid() != session, [0, -1; 1, 0] * [x; 1], bracketed(x), ...
%!           [], {}, "{}", {[], 2}, {{}, 2}, [[], 5]};
%! before = func2str (T);
%! assert (__ikm_pool__ ("map", open_pool (T), {{3}}),
%!         {{true, [-1; 3], [3, 1, 2, 1, 0, 7, 4], [], {}, "{}", {[], 2}, ...
%!           {{}, 2}, 5}});
%! assert (func2str (T), before);
%! ## Where Octave prints these two alike, the call is made here.
%! warning ("off", "ikm:serial-run", "local");
%! assert (__ikm_pool__ ("map", open_pool (@() {[], {}}), {{}}), {{[], {}}});

## Each generator is independent between calls and repeats from its own seed,
## however the calls are grouped.  Those that T does not use stay as they are.
%!testif ; ! isempty (pkg ("list", "parallel"))
%! pool = open_pool (@evaluate);
%! draw = @(code, count) [run_each(pool, repmat ({code}, 1, count)){:}];
%! codes = {"rand (500, 1)", "randn (500, 1)", "rande (500, 1)", ...
%!          "randp (9, 500, 1)", "randg (2, 500, 1)"};
%! for i = 1:5
%!   generator = strtok (codes{i});
%!   feval (generator, "state", 1);
%!   before = __ikm__ ("generators");
%!   X = [draw(codes{i}, 3), draw(codes{i}, 3)];
%!   assert (any (__ikm__ ("generators") != before), 1:5 == i);
%!   assert (corr (X), eye (6), 5 / sqrt (500));
%!   cellfun (@eval, strcat (codes, ";"));
%!   feval (generator, "state", 1);
%!   assert (draw (codes{i}, 6), X);
%! endfor
%! clear pool draw;
%! assert (waitpid (-1, WNOHANG ()), -1);

## A worker's death costs its call, and no other is lost or made twice.  The
## program that it had started ends too.
%!function y = logged (folder, session, seconds, dies)
%!  fclose (fopen (tempname (folder), "w"));
%!  if (dies && getpid () != session)
%!    program = system ("exec sleep 60", false, "async");
%!    save (fullfile (folder, "program"), "program");
%!    kill (getpid (), SIG ().KILL);
%!  endif
%!  pause (seconds);
%!  y = getpid ();
%!endfunction
%!testif ; ! isempty (pkg ("list", "parallel"))
%! mkdir (folder = tempname ());
%! pool = open_pool (@(varargin) logged (folder, session, varargin{:}));
%! [answers, errors, pool] = __ikm_pool__ ("map", pool,
%!                                         {{0.5, 0}, {0, 1}, {0, 0}, {0, 0}});
%! program = load (fullfile (folder, "program")).program;
%! calls = numel (glob (fullfile (folder, "oct-*")));
%! assert (cellfun ("isempty", answers), [false, true, false, false]);
%! assert ([errors{:}].identifier, "ikm:lost-worker");
%! assert (calls, 4);
%! lastwarn ("");
%! [~, state] = system (sprintf ("ps -o stat= -p %d", program));
%! pause (0.01);
%! assert (lastwarn (), "");
%! assert (isempty (regexp (state, '^\s*[^Z\s]')));
%! ## The death of an idle one costs nothing, nor does a callback's parcellfun.
%! kill (__ikm_pool__ ("map", pool, {{0, 0}}){1}, SIG ().KILL);
%! pause (0.1);
%! [~, errors, pool] = __ikm_pool__ ("map", pool, {{0, 0}, {0, 0}});
%! assert (errors, {[], []});
%! assert (parcellfun (2, @(x) 7, {1, 2}), [7, 7]);
%! answers = __ikm_pool__ ("map", pool, {{0, 0}, {0, 0}});
%! assert (! any (ismember ([answers{:}], [7, session])));
%! __ikm_pool__ ("close", pool);
%! confirm_recursive_rmdir (false, "local");
%! rmdir (folder, "s");
%! assert (waitpid (-1, WNOHANG ()), -1);

## What workers cannot do is done here, with a warning.
%!function runs_serially (T, expected, reason)
%!  said = evalc (["[answers, errors, pool] = ", ...
%!                 "__ikm_pool__ ('map', open_pool (T), {{1}, {2}, {3}});"]);
%!  assert ({[answers{:}], [errors{:}], pool.size}, {expected, [], 1});
%!  assert (! isempty (regexp (said, ["ikm_solve: .*serially.*", reason])));
%!  assert (waitpid (-1, WNOHANG ()), -1);
%!endfunction
%!function y = counting (x)
%!  global tally
%!  y = tally += x;
%!endfunction
%!function y = remembering (x)
%!  persistent total = 0;
%!  y = total += x;
%!endfunction
%!testif ; ! isempty (pkg ("list", "parallel"))
%! table = containers.Map ("a", 2);
%! runs_serially (@(x) table("a") * x, [2, 4, 6], "class containers.Map");
%! runs_serially (@remembering, [1, 3, 6], "has a persistent variable");
%! global tally
%! unwind_protect
%!   tally = 0;
%!   runs_serially (@counting, [1, 3, 6], "change the global tally");
%! unwind_protect_cleanup
%!   clear -global tally;
%! end_unwind_protect
