## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## As pool_cores, for a cluster.  Each of the SERVERS keeps such an engine with
## its number of WORKERS, so the death of one does not reach netcellfun, which
## would close every connection.

function engine = pool_cluster (parcel, servers, workers)

  [watchers, trouble] = workers_watch (servers);
  if (! isempty (trouble))
    error ("%s", trouble);
  endif
  engine.guard = onCleanup (@() leave (servers, watchers));
  requests = arrayfun (@(count) {"open", parcel, count}, workers,
                       "UniformOutput", false);
  workers = cell2mat (ask (servers, requests));
  engine.size = sum (workers);
  engine.run = @(tasks) run_tasks (servers, workers, tasks);

endfunction

function outcomes = run_tasks (servers, workers, tasks)
  ## The first worker of each server, then the second of each, and so on.
  [turns, ~] = find (workers(:) >= 1:max (workers));
  host = turns(mod (0:numel (tasks) - 1, numel (turns)) + 1);
  requests = arrayfun (@(i) {"run", tasks(host == i)}, 1:numel (servers),
                       "UniformOutput", false);
  replies = ask (servers, requests);
  [~, order] = sort (host);
  outcomes(order) = [replies{:}];
endfunction

## netcellfun gives request i to server i, if each takes one job at a time.
function replies = ask (servers, requests)
  jobs = [network_get_info(servers).nlocaljobs];
  relay = @(request) __ikm_pool__ ("serve", request{:});
  ask_all = @() netcellfun (servers, relay, requests, "UniformOutput", false);
  unwind_protect
    set_jobs (servers, ones (size (jobs)));
    try
      replies = __ikm__ ("interruptibly", ask_all);
    catch failure
      error ("the cluster has failed (%s); call pconnect again",
             failure.message);
    end_try_catch
  unwind_protect_cleanup
    set_jobs (servers, jobs);
  end_unwind_protect
  troubles = replies(cellfun ("ischar", replies));
  if (! isempty (troubles))
    error ("%s", troubles{1});
  endif
endfunction

function set_jobs (servers, jobs)
  try                           # the connections may have closed
    for i = 1:numel (servers)
      network_set (servers(i), "nlocaljobs", jobs(i));
    endfor
  end_try_catch
endfunction

## The watchers are an argument so that they stay until this is done.
function leave (servers, watchers)
  try
    ask (servers, repmat ({{"close"}}, 1, numel (servers)));
  end_try_catch
endfunction
