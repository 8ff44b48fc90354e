## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

function connections = connect_server (hosts = {"127.0.0.1"})
  connections = pconnect (hosts, struct ("use_tls", false));
  for i = 2:numel (connections)
    network_set (connections(i), "nlocaljobs", 2);
    reval ("addpath (fullfile (getenv ('PLACE'), 'server'));", connections(i));
  endfor
endfunction
