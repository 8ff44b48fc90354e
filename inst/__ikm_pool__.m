## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {@dots{} =} __ikm_pool__ (@var{action}, @dots{})
## Undocumented internal function of the package ikm.
## @end deftypefn

## A pool is a struct with workers that call one function, T.  The workers end
## when its last copy is cleared.  When pool.trouble is not empty, it says why
## no answer of the workers may be used.  The actions "work" and "host" are for
## other Octave processes, which can find only a public function by name.

function varargout = __ikm_pool__ (action = "", varargin)

  actions = struct ("open", @open_pool, "submit", @submit, "next", @next,
                    "retry", @retry, "confirm", @confirm,
                    "work", @worker_loop, "host", @worker_host);
  if (! (ischar (action) && isfield (actions, action)))
    arg_fail ("__ikm_pool__", "invalid-call",
              "this function is internal; see \"help ikm\"");
  endif
  [message, identifier] = lasterr ();
  [varargout{1:nargout}] = actions.(action) (varargin{:});
  lasterr (message, identifier);

endfunction

## WHERE is true for this machine, or connections from pconnect.  COUNT is the
## number of workers on this machine, or 0 for one on each core.
function pool = open_pool (caller, T, where, count)

  ## TOLERANCE, REPEATS and EXPECTED are for pool_verify.  LAST is the latest
  ## call that a worker has answered, unless it has been verified.
  pool = struct ("caller", caller, "T", T, "workers", [], "trouble", "",
                 "tolerance", 0, "repeats", 8, "expected", [], "last", [],
                 "verified", false, "calls", 0, "drew", false (1, 5),
                 "warned", false);
  if ((is_cluster = isa (where, "pconnections")))
    hosts = worker_servers (caller, where);
    pool.tolerance = 1e-6;      # other machines may round in other ways
  else
    hosts(1:merge (count > 0, count, nproc ("current"))) = {@worker_host};
    ## An idle Octave takes some 30 MB that it does not share.
    arg_memory (caller, 30e6 * numel (hosts), "this many Workers",
                "ask for fewer");
  endif
  try
    pool.parcel = {carry_session(is_cluster), carry_pack(T)};
    pool.workers = worker_start (hosts, pool.parcel);
  catch failure
    pool.trouble = failure.message;
  end_try_catch

endfunction

## Begins a round of calls.  Each entry of LISTS has the arguments of one.
function pool = submit (pool, lists)
  if (pool.calls == 0)
    ## The generators move on later, and only if T draws from them.
    put_back = rng_save ();
    unwind_protect
      pool.key = draw_key (true (1, 5));
    unwind_protect_cleanup
      put_back ();
    end_unwind_protect
  endif
  pool.waiting = 1:numel (lists);
  pool.tasks = struct ("arguments", lists(:)', "key", pool.key, "deaths", 0,
                       "number", num2cell (pool.calls + pool.waiting));
  pool.calls += numel (lists);
  ## If this fails, it fails again in next, which deals with that.
  try
    pool = dispatch (pool);
  end_try_catch
endfunction

## A key for rng_seed, whose columns are drawn from the CHOSEN generators.  Each
## generator seeds its own kind, so a user need only seed those that T uses.
function key = draw_key (chosen)
  draws = {@rand, @randn, @rande, @(m, n) randp(1e7, m, n), ...
           @(m, n) randg(1, m, n)};
  key = zeros (8, 5);
  for i = find (chosen)
    key(:,i) = typecast (draws{i} (4, 1), "uint32");
  endfor
endfunction

function pool = dispatch (pool)
  idle = find (! [pool.workers.task]);
  for i = idle(1:min (end, numel (pool.waiting)))
    worker = pool.workers(i);
    worker.host ("send", worker.link, pool.tasks(pool.waiting(1)));
    pool.workers(i).task = pool.waiting(1);
    pool.waiting(1) = [];
  endfor
endfunction

## Waits for any call of the round to end, and returns its pool_outcome.  If a
## server is lost, or a worker cannot be replaced, the answers so far still
## count, and the session makes the other calls.
function [pool, index, outcome] = next (pool)

  outcome = [];
  while (isempty (outcome) && ! isempty (pool.workers))
    try
      [pool, index, outcome] = from_workers (pool);
    catch failure
      pool.waiting = [nonzeros([pool.workers.task])', pool.waiting];
      pool.workers = [];
      warning ("ikm:serial-run", "%s: the work goes on serially, since %s\n",
               pool.caller, failure.message);
    end_try_catch
  endwhile
  if (isempty (outcome))
    index = pool.waiting(1);
    pool.waiting(1) = [];
    outcome = pool_outcome (pool.T, pool.tasks(index), "in session");
  endif
  pool = note_draws (pool, outcome);

endfunction

## Answers that have come are taken first, so that new calls go out together.
## OUTCOME is empty if a worker has died, and its call is to be made again.
function [pool, index, outcome] = from_workers (pool)

  [which, outcome] = worker_receive (pool.workers, false);
  if (! which)
    pool = dispatch (pool);
    [which, outcome] = worker_receive (pool.workers);
  endif
  [worker, pool.workers(which).task] = deal (pool.workers(which), 0);
  [index, task] = deal (worker.task, pool.tasks(worker.task));

  if (isempty (outcome))
    pool.workers(which) = worker_start ({worker.host}, pool.parcel);
    if (++pool.tasks(index).deaths < 3)
      pool.waiting = [index, pool.waiting];
    else
      outcome = pool_outcome (@(varargin) error ("ikm:lost-worker",
                  "%s: three workers in turn died in the same call of T",
                  pool.caller), task, "in session");
    endif
  elseif (! pool.verified && (isempty (pool.expected) || index == 1))
    pool = pool_verify (pool, task, outcome, which);
    pool.verified = isempty (outcome.error);
  elseif (isempty (outcome.error)
          && (isempty (pool.last) || task.number > pool.last{1}.number))
    pool.last = {task, outcome};
  endif

endfunction

## As in a serial run, the session's generators move on if T draws from them.
## The next pool then has another key.
function pool = note_draws (pool, outcome)
  if (any (outcome.drew > pool.drew))
    draw_key (outcome.drew > pool.drew);
    pool.drew |= outcome.drew;
  endif
endfunction

## Makes a call that has failed in a worker again, since the fault may be the
## worker's.  A call that kills workers could kill the session, and is not made.
function [pool, outcome] = retry (pool, index, outcome)
  failure = outcome.error;
  if (! strcmp (failure.identifier, "ikm:lost-worker"))
    outcome = pool_outcome (pool.T, pool.tasks(index), "in session");
    pool = note_draws (pool, outcome);
  endif
  if (isempty (outcome.error) && ! pool.warned)
    pool.warned = true;
    warning ("ikm:worker-failed",
             ["%s: a call failed in a worker (%s) and worked in this ", ...
              "session, which now repeats each such call\n"], pool.caller,
             failure.message);
  endif
endfunction

## Verifies the last answer of the workers, when no more calls are to come.
function pool = confirm (pool)
  if (! isempty (pool.last))
    try
      pool = pool_verify (pool, pool.last{:}, 1:min (2, numel (pool.workers)));
    catch
      ## If the workers are lost by now, the session alone repeats the call.
      pool = pool_verify (pool, pool.last{:}, []);
    end_try_catch
  endif
endfunction

%!error id=ikm:invalid-call __ikm_pool__ ()
