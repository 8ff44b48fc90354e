## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The SERVERS among CONNECTIONS, and the number of WORKERS on each.

function [servers, workers] = workers_servers (caller, connections)

  try
    about = network_get_info (connections);
    about = about(is_server = ! [about.local_machine]);
  catch
    about = [];
  end_try_catch
  if (isempty (about))
    arg_fail (caller, "invalid-option",
              "UseParallel has no open connection to a server; call pconnect");
  endif
  servers = connections(is_server);
  workers = merge ([about.nlocaljobs] > 0, [about.nlocaljobs], [about.nproc]);

endfunction
