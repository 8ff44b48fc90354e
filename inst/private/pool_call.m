## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A worker's part in __ikm_pool__.  The first TASK brings a parcel, and REPLY
## is the worker's process id or its trouble.  Each later one is a call of T.
## Nothing may raise an error, which would lose its message.

function reply = pool_call (task)

  persistent worker;
  mlock ();                     # T may clear all

  if (isfield (task, "session"))
    reply = struct ("id", getpid (), "trouble", "");
    try
      workers_tie (task, "lead-group");
      worker.session = carry_enter (task.session);
      worker.globals = carry_globals ();
      worker.T = carry_unpack (task.T);
    catch failure
      reply.trouble = failure.message;
    end_try_catch
    return;
  endif

  ## These files let the session recover from the death of any worker.
  busy = sprintf ("%s.%d", task.file, getpid ());
  keep (busy, []);

  rng_seed (task.keys);
  states = rng_states ();
  reply = pool_outcome (@() carry_pack (worker.T (task.arguments{:})));
  reply.drew = any (rng_states () != states);
  fflush (stdout);
  ## Only once, since globals may be large.
  try
    carry_unchanged (worker.globals);
  catch failure
    reply.trouble = failure.message;
  end_try_catch
  worker.globals = struct ();

  keep (task.file, reply);
  [~] = unlink (busy);

endfunction

## A full disk must not fail the call.
function keep (file, reply)
  try
    save ("-binary", file, "reply");
  end_try_catch
endfunction
