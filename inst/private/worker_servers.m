## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The hosts for worker_start on the servers among CONNECTIONS, one for each
## worker that a server is to have.

function hosts = worker_servers (caller, connections)

  try
    about = network_get_info (connections);
    servers = find (! [about.local_machine]);
  catch
    servers = [];
  end_try_catch
  if (isempty (servers))
    arg_fail (caller, "invalid-option",
              "UseParallel has no open connection to a server; call pconnect");
  endif
  hosts = {};
  for i = servers
    host = @(varargin) ask (connections(i), i, about(i).peername, varargin);
    hosts(end+(1:merge (about(i).nlocaljobs > 0, about(i).nlocaljobs,
                        about(i).nproc))) = {host};
  endfor

endfunction

## A server never waits long, so it notices when its client has gone.  Its
## session then ends, and its workers with it.
function result = ask (server, number, name, request)

  reply = __ikm__ ("undisturbed", @() exchange (server, request));
  if (ischar (reply))
    error ("the cluster has failed (%s); call pconnect again", reply);
  endif
  result = reply{1};
  if (ischar (result))
    error ("the server %s cannot load this version of ikm (%s)", name, result);
  elseif (strcmp (request{1}, "start"))
    result(4) = number;
  endif

endfunction

## An error on the server would close the connection, so it comes back as text
## in the cell REPLY.  If the network fails, REPLY itself is text.
function reply = exchange (server, request)

  reply = "its connections are closed";
  try
    if (! network_get_info (server).open)
      return;
    elseif (strcmp (request{1}, "start"))
      reval ("if (! exist ('__ikm_pool__')) eval ('pkg load ikm', ''); end",
             server);
    endif
    reply = rfeval (@(request) eval ("__ikm_pool__ ('host', request{:})",
                                     "lasterr ()"), request, 1, [], server);
  catch failure
    reply = failure.message;
  end_try_catch

endfunction
