## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## All that a pool does with the processes of one machine.  On a cluster, the
## session of each server runs this for its client.

function result = worker_host (action, link, value)

  switch (action)
    case "start"
      result = start ();
    case "stop"
      result = __ikm__ ("stop-worker", link);
    otherwise                   # "send" or "receive"
      result = __ikm__ (action, "worker_host", link, value);
  endswitch

endfunction

function link = start ()

  folder_of = @(name) fileparts (file_in_loadpath (name));
  flags = {"--norc", "--no-history", "--quiet", ...
           "--path", folder_of("__ikm__.oct"), ...
           "--path", folder_of("__ikm_pool__.m"), ...
           "--eval", "__ikm_pool__ work"};
  ## Workers keep this session's number of threads, since it decides how BLAS
  ## rounds.  So their idle threads must sleep, and not spin.
  settings = {"OMP_WAIT_POLICY", "passive"; "OPENBLAS_THREAD_TIMEOUT", "4"};
  settings = settings(cellfun (@(name) isempty (getenv (name)),
                               settings(:,1)),:);
  unwind_protect
    cellfun (@setenv, settings(:,1), settings(:,2));
    [to, from, process] = popen2 (fullfile (OCTAVE_EXEC_HOME (), "bin",
                                            "octave-cli"), flags, true);
  unwind_protect_cleanup
    cellfun (@unsetenv, settings(:,1));
  end_unwind_protect
  link = [process, __ikm__("own-pipe", to), __ikm__("own-pipe", from)];
  arrayfun (@fclose, [to, from]);

endfunction
