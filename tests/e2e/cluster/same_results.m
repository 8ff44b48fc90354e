## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

start_server ();
short = {[20, 50], "Trials", 2, "Methods", {"ikm", "rain"}, "D", 1, "Sigma", 1};

bare = pconnect ({"127.0.0.1"}, struct ("use_tls", false));
as_serial (bare, [{@cos, 1}, short], "127.0.0.1 cannot load");
fail ("ikm_compare (@cos, 1, 'UseParallel', bare(1))", "no open connection");
sclose (bare);
fail ("ikm_compare (@cos, 1, 'UseParallel', bare)", "no open connection");

global factor
factor = 0.5;
function y = T (x, k, last)
  global factor
  y = factor * x + randn ();
  if (k > last)
    error ("mine:own", "too late");
  endif
endfunction
until_call = @(last) [{@(x, k) T(x, k, last), 1}, short, "PassIteration", true];

connections = connect_server ();
as_serial (connections, [{ikm_problem("lasso")}, short]);
fail ("ikm_compare (until_call (30){:}, 'UseParallel', connections)",
      "too late");
as_serial (connections, until_call (Inf));

## The server's own session stays as it was.
network_set (connections(2), "nlocaljobs", 1);
state = @() rfeval (@() {path(), pwd(), who("global"), exist("T"), ...
                         randn("state"), warning()}, 1, [], connections(2));
before = state ();
as_serial (connections, until_call (Inf));
assert (state (), before);

sclose (connections);
wait_until (@no_process_is_left);
disp ("all is well");
