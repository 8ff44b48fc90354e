## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## UseParallel on this machine's cores.  See also tests/e2e/parallel.bats.

%!shared short, session
%! short = {[20, 50], "Trials", 2, "Methods", {"ikm", "km"}};
%! session = getpid ();

## The trials run in other processes, and the session stays as it was.
%!function y = signing (x, folder)
%!  fclose (fopen (fullfile (folder, num2str (getpid ())), "w"));
%!  y = cos (x) + randn ();
%!endfunction
%!test
%! state = @() {path(), pwd(), warning(), who("global"), randn("state"), ...
%!              fopen("all"), getenv("OMP_WAIT_POLICY"), evalin("base", "who")};
%! mkdir (folder = tempname ());
%! before = state ();
%! as_serial (true, [{@(x) signing(x, folder), 1}, short, "Workers", 3]);
%! assert (state (), before);
%! assert (waitpid (-1, WNOHANG ()), -1);
%! signed = glob (fullfile (folder, "*"));
%! delete (signed{:});
%! rmdir (folder);
%! assert (numel (signed), 1 + 3);

## The whole gallery, whose handles call subfunctions of private functions.
%!test
%! problems = cellfun (@ikm_problem, ikm_problem (), "UniformOutput", false);
%! x1 = cellfun (@(p) p.x1, problems, "UniformOutput", false);
%! each = @(name, x) cellfun (@(p, x) p.(name) (x), problems, x,
%!                            "UniformOutput", false);
%! as_serial (true, {@(x) each("oracle", x), x1, 5, "Trials", 2, ...
%!                   "Methods", "ikm", "Exact", @(x) each("T", x)});

%!function x = own_km (T, x, K)
%!  assert (K >= 20);
%!  for k = 1:K
%!    x += rand () * (T (x) - x);
%!  endfor
%!endfunction
%!test
%! methods = {"auto", "rain", "halpern-page", {"own", @own_km}, ...
%!            {"growing", "Method", "halpern", "BatchSize", @(k) k}};
%! as_serial (true, {ikm_problem("rotation"), [20, 50], "Trials", 3, ...
%!                   "Methods", methods, "Measure", @(x) norm(x, 1)});

## A folder added to the path, with its subfunctions and private functions.
%!test
%! folder = fullfile (fileparts (which ("as_serial")), "scoped");
%! addpath (folder);
%! unwind_protect
%!   ops = scoped_operators ();
%!   as_serial (true, [{ops.nested, 1}, short], "nested function");
%!   ops.remembering (0, 0.5 + 1e-9);
%!   as_serial (true, [{ops.remembering, 1}, short], "differs");
%!   ops = struct2cell (rmfield (ops, {"nested", "remembering"}));
%!   T = @(x) mean (cellfun (@(op) op (x), ops));
%!   as_serial (true, [{T, 1}, short]);
%! unwind_protect_cleanup
%!   rmpath (folder);
%! end_unwind_protect
%! as_serial (true, [{T, 1}, short], "not on its path");

## Globals, a loaded package, and a function that only a string names.
%!function y = with_globals (x)
%!  global weights
%!  y = weights(2).map (x) * getfields (weights(1), "map") + feval ("draw");
%!endfunction
%!function y = draw ()
%!  y = randn () + numel ({});
%!endfunction
%!function y = counting (x)
%!  global tally
%!  tally++;
%!  y = randn ();
%!endfunction
%!testif ; ! isempty (pkg ("list", "struct"))
%! global weights tally
%! pkg load struct;
%! unwind_protect
%!   [weights, tally] = deal (struct ("map", {0.5, @(x) cos(x, {}{:})}), 0);
%!   as_serial (true, [{@with_globals, 1}, short]);
%!   assert (pkg ("list", "struct"){1}.loaded);
%!   [~] = ikm_compare (@counting, 1, short{:});
%!   serial = tally;
%!   as_serial (true, [{@counting, 1}, short], "change the global tally");
%!   assert (tally, 3 * serial);
%! unwind_protect_cleanup
%!   pkg unload struct;
%!   clear -global weights tally;
%! end_unwind_protect

## What a worker cannot have.  A persistent variable alone does no harm.
%!function y = tiring (x)
%!  persistent calls = 0;
%!  y = randn () + (++calls > 1e9);
%!endfunction
%!function y = misprinted (x, k)
%!  y = randn () + (k > double (0x1F));
%!endfunction
%!test
%! as_serial (true, [{@tiring, 1}, short]);
%! table = containers.Map ("a", 0.5);
%! as_serial (true, [{@(x) table("a") * x, 1}, short], "class containers.Map");
%! as_serial (true, [{@misprinted, 1, "PassIteration", true}, "K", short],
%!            "worker");
%! as_serial (true, [{@(x) x / numel({'it''s'}{1}), 1}, short], "worker");
%! as_serial (true, [{@(x) x / numel(''''''), 1}, short], "worker");
%! own = {"own", @(T, x1, K) T(x1) + double(0x10)};
%! as_serial (true, {@cos, 1, 20, "Methods", {"km", own}}, "differs");
%!warning <"Workers" is ignored> [~] = ikm_compare (@cos, 1, 3, "Workers", 2);

## Noise from outside Octave is no reason to run serially.
%!testif ; isunix ()
%! warning ("error", "ikm:serial-run", "local");
%! program = "od -An -N2 -tu2 /dev/urandom";
%! T = @(x) x / 2 + str2double (nthargout (2, @system, program)) / 65535 - 0.5;
%! r = ikm_compare (T, 100, 3, "Methods", "picard", "Trials", 3,
%!                  "Exact", @(x) x / 2, "UseParallel", true);
%! assert (r.residual, 100 / 8, 0.5);

## Failures that begin only late in a trial.
%!function y = failing (x, k, how)
%!  y = cos (x);
%!  if (k > 30)
%!    how ();
%!  endif
%!endfunction
%!test
%! args = @(how) [{@(x, k) failing(x, k, how), 1}, short, "PassIteration", 1];
%! try
%!   ikm_compare (args (@() error ("mine:own", "50%% off")){:},
%!                "UseParallel", true);
%! catch failure
%! end_try_catch
%! assert ({failure.identifier, failure.message}, {"mine:own", "50% off"});
%! assert (ismember ("failing", {failure.stack.name}));
%! as_serial (true, args (@() assert (getpid () == session, "not at home")),
%!            "failed only in a worker: not at home");
%! dying = args (@() kill (getpid (), 9 * (getpid () != session)));
%! refuses (@() ikm_compare (dying{:}, "UseParallel", true), "parallel-failed",
%!          "ended early");
%! assert (waitpid (-1, WNOHANG ()), -1);
%! refuses (@() ikm_compare (@cos, 1, 9, "Methods", {{"bad", "Tuning", 99}},
%!                           "UseParallel", true), "invalid-tuning", "K = 9");
