## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {@dots{} =} __ikm_pool__ (@var{action}, @dots{})
## Undocumented internal function of the package ikm.
## @end deftypefn

## Workers that call T for a run with UseParallel:
##
##   pool = __ikm_pool__ ("open", caller, T, use_parallel)
##   [answers, errors, pool] = __ikm_pool__ ("map", pool, argument_lists)
##   __ikm_pool__ ("close", pool)
##
## pool.size counts the workers.  Each error is empty, or has a message and an
## identifier, which is "ikm:lost-worker" if the worker died.  Where workers
## cannot do the job, the pool warns and calls T in this session.  A pool also
## closes when its last copy is cleared.
##
## The actions "work" and "serve" are for other sessions, which can find only a
## public function by name.

function varargout = __ikm_pool__ (action = "", varargin)

  [message, identifier] = lasterr ();
  switch (action)
    case "open"
      varargout{1} = open_pool (varargin{:});
    case "map"
      [varargout{1:3}] = map_calls (varargin{:});
    case "close"
      close_pool (varargin{:});
    case "work"
      varargout{1} = pool_call (varargin{:});
    case "serve"
      varargout{1} = serve (varargin{:});
    otherwise
      arg_fail ("__ikm_pool__", "invalid-call",
                "this function is internal; see \"help ikm\"");
  endswitch
  lasterr (message, identifier);

endfunction

## What must be released is in a Map, which all copies of the pool share.
function pool = open_pool (caller, T, where)

  pool = struct ("caller", caller, "T", T, "size", 1, "proven", false,
                 "held", containers.Map ());
  if (isa (where, "pconnections"))
    [servers, workers] = workers_servers (caller, where);
    start = @(parcel) pool_cluster (parcel, servers, workers);
  elseif (arg_number (caller, "UseParallel", where, "flag")
          && workers_available (caller, "calls"))
    start = @(parcel) pool_cores (parcel, nproc ("current"));
  else
    return;
  endif

  held = pool.held;
  pool.guard = onCleanup (@() release (held));
  try
    parcel = struct ("session", carry_session (), "T", carry_pack (T));
    held("package") = workers_package ();
    held("engine") = start (parcel);
    pool.size = held("engine").size;
  catch failure
    pool = go_serial (pool, failure.message);
  end_try_catch

endfunction

function close_pool (pool)
  release (pool.held);
endfunction

## In this order, since the engine needs the package in order to end.
function release (held)
  for name = {"engine", "package"}
    if (isKey (held, name{1}))
      remove (held, name{1});
    endif
  endfor
endfunction

function pool = go_serial (pool, trouble)
  close_pool (pool);
  pool.size = 1;
  warning ("ikm:serial-run", "%s: the calls run serially, since %s\n",
           pool.caller, trouble);
endfunction

function [answers, errors, pool] = map_calls (pool, lists)

  [answers, errors] = deal (cell (size (lists)));
  outcomes = [];
  if (isKey (pool.held, "engine") && ! isempty (lists))
    [outcomes, pool] = call_in_workers (pool, lists);
  endif
  for i = numel (outcomes) + 1:numel (lists)
    outcomes = [outcomes, call_here(pool, lists{i})];
  endfor
  if (! isempty (lists))
    [answers(:), errors(:)] = deal ({outcomes.answer}, {outcomes.error});
  endif

endfunction

function outcome = call_here (pool, list)
  outcome = pool_outcome (@() pool.T (list{:}));
endfunction

## If the pool turns serial, OUTCOMES has only those of the first few calls.
function [outcomes, pool] = call_in_workers (pool, lists)

  tasks = struct ("arguments", lists(:)', "keys", peek_keys (numel (lists)));
  try
    outcomes = pool.held("engine").run (tasks);
    trouble = {outcomes(! cellfun ("isempty", {outcomes.trouble})).trouble};
  catch failure
    trouble = {failure.message};
  end_try_catch
  if (! isempty (trouble))
    [outcomes, pool] = deal ([], go_serial (pool, trouble{1}));
    return;
  endif

  ## As in a serial run, only the generators that T uses move on.
  draw_keys (numel (lists), any (vertcat (outcomes.drew), 1));

  ## If T has never worked in a worker, the fault may be the worker's.
  pool.proven |= any (cellfun ("isempty", {outcomes.error}));
  first = outcomes(1).error;
  if (! (pool.proven || strcmp (first.identifier, "ikm:lost-worker")))
    pool.proven = true;
    outcomes(1) = call_here (pool, lists{1});
    if (isempty (outcomes(1).error))
      outcomes = outcomes(1);
      pool = go_serial (pool, ["T failed only in a worker: ", first.message]);
    endif
  endif

endfunction

function keys = peek_keys (count)
  generators = rng_keep ();
  keys = draw_keys (count, true (1, 5));
endfunction

## For each of COUNT calls, a key for rng_seed, whose columns are drawn from the
## CHOSEN generators.  Each generator seeds its like, so that it is enough to
## seed those that T uses.
function keys = draw_keys (count, chosen)
  draws = {@rand, @randn, @rande, @(m, n) randp(1e7, m, n), ...
           @(m, n) randg(1, m, n)};
  keys = zeros (8, 5, count);
  for i = find (chosen)
    keys(:,i,:) = reshape (typecast (draws{i} (4, count)(:), "uint32"), 8, []);
  endfor
  keys = num2cell (keys, [1, 2])(:)';
endfunction

## On a server, for pool_cluster.  A REPLY that is text tells of trouble.
function reply = serve (request, varargin)

  persistent engine;
  reply = [];
  try
    if (! strcmp (request, "run"))
      engine = [];
    elseif (! isempty (varargin{1}))
      reply = engine.run (varargin{1});
    endif
    if (strcmp (request, "open"))
      engine = pool_cores (varargin{:});
      reply = engine.size;
    endif
  catch failure
    reply = failure.message;
  end_try_catch

endfunction

%!error id=ikm:invalid-call __ikm_pool__ ()
%!error <^ikm_solve: UseParallel> __ikm_pool__ ("open", "ikm_solve", @cos, "x")
