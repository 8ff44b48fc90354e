## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

function connections = connect_server ()
  connections = pconnect ({"127.0.0.1"}, struct ("use_tls", false));
  network_set (connections(2), "nlocaljobs", 2);
  reval ("addpath (fullfile (getenv ('PLACE'), 'server'));", connections(2));
endfunction
