## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The reports of __ikm_worker__ from the servers of CONNECTIONS, by netcellfun.

function reports = compare_cluster (connections, parcel, work, show)

  [servers, workers] = find_servers (connections);
  ## Other processors and libraries may round in other ways.
  parcel.tolerance = 1e-4;
  shares = compare_shares (work, workers);
  worker = @(share) __ikm_worker__ (parcel, share);

  watchers = zeros (1, numel (servers));
  reports = [];
  unwind_protect
    try
      for i = 1:numel (servers)
        watchers(i) = prepare (servers(i));
      endfor
      if (any (watchers < 0))
        name = network_get_info (servers(find (watchers < 0, 1))).peername;
        reports = struct ("job", [], "trouble",
                          ["the server ", name, " cannot load this ", ...
                           "version of ikm; install it there"]);
      endif
      ## In rounds, since netcellfun tells nothing until it ends, and closes the
      ## connections if it is stopped.
      while (! isempty (shares)
             && (isempty (reports) || isempty ([reports.trouble])))
        next = 1:min (4 * workers, numel (shares));
        run_all = @() netcellfun (servers, worker, shares(next),
                                  "UniformOutput", false);
        reports = [reports, __ikm__("interruptibly", run_all){:}];
        shares(next) = [];
        show (sum (work([reports.share])));
      endwhile
    catch failure
      arg_fail ("ikm_compare", "parallel-failed",
                ["a worker of the cluster ended early (%s); call pconnect ", ...
                 "again, or set UseParallel to false to see why"],
                failure.message);
    end_try_catch
  unwind_protect_cleanup
    dismiss (servers, watchers);
  end_unwind_protect

endfunction

function [servers, workers] = find_servers (connections)
  try
    about = network_get_info (connections);
    about = about(is_server = ! [about.local_machine]);
  catch
    about = [];
  end_try_catch
  if (isempty (about))
    arg_fail ("ikm_compare", "invalid-option",
              "UseParallel has no open connection to a server; call pconnect");
  endif
  servers = connections(is_server);
  workers = sum (merge ([about.nlocaljobs] > 0, [about.nlocaljobs],
                        [about.nproc]));
endfunction

## Loads the package on SERVER.  A busy server does not notice that its client
## has gone, so a WATCHER process does.  That is -1 if the package is missing.
function watcher = prepare (server)
  reval ("if (! exist ('__ikm_worker__')) eval ('pkg load ikm', ''); end",
         server);
  watcher = rfeval (@() eval ("__ikm__ ('end-with-client')", "-1"), 1, [],
                    server){1};
endfunction

function dismiss (servers, watchers)
  for i = find (watchers > 0)
    ## If the connection is closed, the watcher has ended with its session.
    try
      reval (sprintf ("kill (%d, 9); waitpid (%d);", watchers([i, i])),
             servers(i));
    end_try_catch
  endfor
endfunction
