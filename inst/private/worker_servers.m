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
    server = struct ("connection", {connections(i)}, "number", i,
                     "name", about(i).peername);
    host = @(varargin) ask (server, varargin{:});
    hosts(end+(1:merge (about(i).nlocaljobs > 0, about(i).nlocaljobs,
                        about(i).nproc))) = {host};
  endfor

endfunction

## A server never waits long, so it notices when its client has gone.  Its
## session then ends, and its workers with it.
function result = ask (server, action, link = [], value = 0)

  try
    result = __ikm__ ("undisturbed",
                      @() exchange (server.connection, action, link, value));
  catch failure
    error ("the cluster has failed (%s); call pconnect again", failure.message);
  end_try_catch
  if (ischar (result))
    error ("the server %s cannot load this version of ikm (%s)", server.name,
           result);
  elseif (strcmp (action, "start"))
    result(4) = server.number;
  endif

endfunction

## Each turn of the data's direction costs some 40 ms, and a command costs
## nothing.  So a call gets no reply here, and other requests send no data.
function result = exchange (server, action, link, value)

  result = true;
  if (! network_get_info (server).open)
    error ("its connections are closed");
  elseif (strcmp (action, "send"))
    reval ("[~] = __ikm_pool__ ('host', precv (sockets(1)){:});", server);
    psend ({action, link, value}, server);
    return;
  elseif (strcmp (action, "start"))
    reval ("if (! exist ('__ikm_pool__')) eval ('pkg load ikm', ''); end",
           server);
  endif
  ## An error would close the connection, so it comes back as text.
  request = sprintf ("__ikm_pool__ ('host', '%s', %s, %g)", action,
                     mat2str (link), value);
  reval (["psend (eval (\"", request, "\", 'lasterr ()'), sockets(1));"],
         server);
  result = precv (server);

endfunction
