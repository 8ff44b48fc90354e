## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Computes JOB (1), ..., JOB (COUNT) in copies of this process.  FETCH (i)
## waits for result i, in order.  The workers end when GUARD goes out of scope.
##
## This uses the pipes of the package parallel, and not its parcellfun.  That
## sends handles to new sessions, where they lose the subfunctions that they
## call.

function [fetch, guard] = compare_workers (job, count)

  loaded = load_parallel ();
  workers = min (nproc (), count);
  [pids, pipes] = deal ([]);
  fflush (stdout);
  for worker = 1:workers
    [reader, writer] = pipe ();
    pid = fork ();
    if (pid == 0)
      serve (job, worker:workers:count, writer);
    endif
    fclose (writer);
    [pids(end+1), pipes(end+1)] = deal (pid, reader);
  endfor
  guard = onCleanup (@() stop_workers (pids(pids > 0), pipes, loaded));
  if (any (pids < 0))
    arg_fail ("ikm_compare", "parallel-failed",
              "could not start a worker; set UseParallel to false");
  endif
  fetch = @(i) receive (pipes(1 + mod (i - 1, workers)));

endfunction

## The names of the packages that this has loaded.
function names = load_parallel ()
  before = loaded_packages ();
  try
    pkg load parallel;
  catch
    arg_fail ("ikm_compare", "no-parallel",
              ["UseParallel needs the Octave Forge package ", ...
               "parallel; install it ", ...
               "(on Debian, octave-parallel), or set UseParallel to false"]);
  end_try_catch
  names = setdiff (loaded_packages (), before);
endfunction

function names = loaded_packages ()
  packages = pkg ("list");
  names = cellfun (@(p) p.name, packages(cellfun (@(p) p.loaded, packages)),
                   "UniformOutput", false);
endfunction

## Never returns: a worker must not run the parent's clean-ups.
function serve (job, indices, writer)
  unwind_protect
    try
      for i = indices
        fsave (writer, job (i));
        fflush (writer);
      endfor
    catch failure
      fsave (writer, struct ("message", failure.message,
                             "identifier", failure.identifier));
      fflush (writer);
    end_try_catch
  unwind_protect_cleanup
    __exit__ (0);
  end_unwind_protect
endfunction

function result = receive (reader)
  ## In short waits, so that Ctrl-C is heard.
  while (select (reader, [], [], 0.1) == 0)
  endwhile
  try
    result = fload (reader);
  catch
    result = [];
  end_try_catch
  if (isstruct (result))
    error (result);
  elseif (isempty (result))
    arg_fail ("ikm_compare", "parallel-failed",
              "a worker ended early; set UseParallel to false to see why");
  endif
endfunction

function stop_workers (pids, pipes, packages)
  for pid = pids
    kill (pid, SIG ().KILL);
    waitpid (pid);
  endfor
  arrayfun (@fclose, pipes);
  if (! isempty (packages))
    pkg ("unload", packages{:});
  endif
endfunction
