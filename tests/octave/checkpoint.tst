## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The option Checkpoint, and the noise of a run that is started again.  See
## also tests/e2e/costly.bats.

%!shared T, stop_at
%! T = @(x) x / 2 + [1; 2] + 0.1 * randn (2, 1);
%! stop_at = @(k) {"OutputFcn", @(x, values, ~) values.iteration == k};

## Removes FILE and the files beside it, and returns the ends of their names.
%!function endings = swept (file)
%!  names = glob ([file, "*"]);
%!  delete (names{:});
%!  endings = strrep (names, file, "")';
%!endfunction

%!test
%! file = tempname ();
%! unwind_protect
%!   randn ("state", 1);
%!   unbroken = quiet_solve (T, [0; 0], 50, "Method", "auto", "History", true);
%!   randn ("state", 1);
%!   x = ikm_solve (T, [0; 0], 50, "Method", "auto", "History", true,
%!                  "Checkpoint", file, stop_at (10){:});
%!   assert (load (file).x, x);
%!   run = quiet_resume (T, file);
%!   same_end (run, rmfield (unbroken, "history"));
%!   assert (run.history.residual, unbroken.history.residual);
%!   assert (load (file).output.funcCount, 50);
%!
%!   save (file, "x");
%!   before = fileread (file);
%!   for taken = {file, tempdir()}
%!     refuses (@() ikm_solve (@cos, 1, "Checkpoint", taken{1}),
%!              "not-a-checkpoint", "left alone");
%!   endfor
%!   refuses (@() ikm_resume (@cos, file), "invalid-state", "holds 0 runs");
%!   assert (fileread (file), before);
%!   save (file, "unbroken");
%!   before = fileread (file);
%!   assert (quiet_resume (T, file, 5).funcCount, 55);
%!   assert (fileread (file), before);
%! unwind_protect_cleanup
%!   delete (file);
%! end_unwind_protect
%! counted ();
%! refuses (@() ikm_solve (@(x) counted (@cos, x), 1,
%!                         "Checkpoint", fullfile (file, "run")),
%!          "unwritable-checkpoint", "folder");
%! assert (counted (), 0);
%! refuses (@() ikm_resume (@cos, file), "invalid-state", "cannot load");

## The first pause between writes is 0.1 s, however long the first write took.
%!function y = peeking (x, file)
%!  pause (0.15);
%!  y = load (file).output.funcCount + 0 * x;
%!endfunction
%!test
%! file = tempname ();
%! x = quiet_solve (@(x) peeking (x, file), 9 + rand (1e6, 1), 3,
%!                  "Method", "picard", "Checkpoint", file).x;
%! assert (swept (file), {""});
%! assert (x(1), 1);

## A new run never replaces an unfinished one.
%!test
%! file = tempname ();
%! quiet_solve (@cos, 1, 20, "Checkpoint", file, stop_at (5){:});
%! before = fileread (file);
%! refuses (@() ikm_solve (@cos, 1, 20, "Checkpoint", file),
%!          "unfinished-checkpoint", "ikm_resume");
%! refuses (@() ikm_start (1, "Checkpoint", file), "unfinished-checkpoint",
%!          "ikm_resume");
%! assert (fileread (file), before);
%! ## Nor does another run that is resumed.
%! other = quiet_solve (@sin, 1, 20, stop_at (2){:});
%! quiet_resume (@sin, other, "Checkpoint", file);
%! assert (fileread ([file, ".1"]), before);
%! assert (swept (file), {"", ".1"});

## A finished run is kept under another name, whatever fails after it.
%!test
%! file = tempname ();
%! quiet_solve (@cos, 1, "Checkpoint", file);
%! first = fileread (file);
%! for attempt = 1:3
%!   fail ("ikm_solve (@(x) error ('typo'), 1, 'Checkpoint', file)", "typo");
%! endfor
%! run = quiet_solve (@(x) x / 2 + 1, 1, 2, "Method", "km", "Checkpoint", file);
%! ## The same run goes on in the same file.
%! run = quiet_resume (@(x) x / 2 + 1, run, "Checkpoint", file);
%! quiet_solve (@(x) 7, 1, "Checkpoint", file);
%! assert (fileread ([file, ".1"]), first);
%! assert ([load([file, ".2"]).x, load(file).x], [2, 7], 1e-8);
%! assert (swept (file), {"", ".1", ".2"});

%!test
%! file = tempname ();
%! run = ikm_start (1, "Checkpoint", file);
%! while (! run.done)
%!   run = ikm_tell (run, cos (run.query));
%! endwhile
%! assert (load (file).x, run.x);
%! assert (swept (file), {""});

## A loop of ikm_tell holds no lock between calls, and still destroys no run.
%!test
%! file = tempname ();
%! run = ikm_start (1, "Checkpoint", file);
%! other = quiet_solve (@sin, 1, 20, "Checkpoint", file, stop_at (2){:});
%! ikm_tell (run, 0);
%! assert (load ([file, ".1"]).x, other.x);
%! assert (swept (file), {"", ".1"});

## A second run on a file that is in use is refused.
%!function y = intruding (x, file)
%!  refuses (@() ikm_solve (@cos, 1, "Checkpoint", file), "checkpoint-in-use",
%!           "another run");
%!  refuses (@() ikm_resume (@cos, file), "checkpoint-in-use", "another run");
%!  y = 3;
%!endfunction
%!test
%! file = tempname ();
%! quiet_solve (@(x) intruding (x, file), 1, 2, "Method", "picard",
%!              "Checkpoint", file);
%! assert (load (file).x, 3);
%! assert (swept (file), {""});

%!testif ; isunix ()
%! file = tempname ();
%! quiet_solve (@cos, 1, 20, "Checkpoint", file, stop_at (5){:});
%! system (sprintf ("chmod 640 '%s'", file));
%! quiet_resume (@cos, file);
%! assert (strtrim (stat (file).modestr), "-rw-r-----");
%! swept (file);

## A script that is started again sets the same seed.  No draw may come twice,
## also if the script draws more before its first start, and yet it repeats.
%!function y = drawing (x)
%!  persistent draws = [];
%!  if (nargin == 0)
%!    [y, draws] = deal (draws, []);
%!  else
%!    draws(end+1,:) = [rand(), randn()];
%!    y = x / 2 + sum (draws(end,:));
%!  endif
%!endfunction
%!function draws = restarted (kind, seed, method)
%!  file = tempname ();
%!  for start = 1:4
%!    rand (kind, seed);
%!    randn (kind, seed);
%!    stop = {"OutputFcn", @(x, values, ~) values.funccount >= 20 * start};
%!    if (isfile (file))
%!      quiet_resume (@drawing, file, stop{:});
%!    else
%!      quiet_solve (@drawing, randn (), 200, "Method", method,
%!                   "Checkpoint", file, stop{:});
%!    endif
%!  endfor
%!  delete (file);
%!  draws = drawing ();
%!endfunction
%!test
%! for setting = {"state", "seed"; "auto", "km"}
%!   unused = rande ("state");
%!   draws = restarted (setting{1}, 1, setting{2});
%!   assert (numel (unique (draws)), numel (draws));
%!   assert (rows (draws) >= 80);
%!   assert (restarted (setting{1}, 1, setting{2}), draws);
%!   assert (! any (ismember (restarted (setting{1}, 2, setting{2}), draws)));
%!   assert (rande ("state"), unused);
%! endfor
%! rand ("state", 1);

## The same holds for the streams of workers.
%!test
%! noise = @(x) randn ();
%! parallel = {"UseParallel", true, "Workers", 1};
%! randn ("state", 1);
%! part = quiet_solve (noise, 0, 9, "Method", "picard", "BatchSize", 2,
%!                     "KeepIterates", true, stop_at (3){:}, parallel{:});
%! randn ("state", 1);
%! run = quiet_resume (noise, part, parallel{:});
%! assert (numel (unique (run.history.x)), 9);
