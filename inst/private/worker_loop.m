## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The life of a worker.  Its first message is a parcel with the session and T,
## and each later one is a call.  It is ended from outside.

function worker_loop ()

  link = [0, __ikm__("own-pipe", stdout), __ikm__("own-pipe", stdin)];
  [~] = __ikm__ ("become-worker", link(3));
  mlock ();                     # T may clear all
  parcel = receive (link);
  [T, reply.trouble] = deal ([], "");
  try
    carry_enter (parcel{1});
    T = carry_unpack (parcel{2});
  catch failure
    reply.trouble = failure.message;
  end_try_catch
  clear parcel;
  while (true)
    fflush (stdout);
    worker_host ("send", link, reply);
    reply = pool_outcome (T, receive (link));
  endwhile

endfunction

function message = receive (link)
  do
    message = worker_host ("receive", link, 1){2};
  until (! isempty (message))
endfunction
