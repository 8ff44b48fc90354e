## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Up to COUNT workers on this machine that hold PARCEL until ENGINE goes out of
## scope.  ENGINE.run (tasks) returns a pool_outcome for each task.  It is an
## error if the workers cannot start.
##
## Each call of parcellfun makes its workers read the whole path again, which
## takes longer than many a T.  So parcellfun only starts them, and the calls
## go straight to the two functions that it sends and receives with.

function engine = pool_cores (parcel, count)

  parcel.parent = getpid ();
  ## A Map, since the guard must see the ids of workers that start later.
  crew = containers.Map ({"ids", "folder"}, {[], private_folder()},
                         "UniformValues", false);
  engine.guard = onCleanup (@() disband (crew));
  start (crew, parcel, count);
  engine.size = numel (crew("ids"));
  engine.run = @(tasks) run_tasks (crew, parcel, tasks);

endfunction

function folder = private_folder ()
  folder = tempname (tempdir (), "ikm-");
  mask = umask (77);
  [made, reason] = mkdir (folder);
  umask (mask);
  if (! made)
    error ("the folder %s cannot be made: %s", folder, reason);
  endif
endfunction

function start (crew, parcel, count)
  stop (crew);
  count = workers_start (count);
  enter_all = @() parcellfun (count, @(task) __ikm_pool__ ("work", task),
                              repmat ({parcel}, 1, count));
  replies = __ikm__ ("interruptibly", enter_all);
  crew("ids") = [replies.id];
  if (! isempty ([replies.trouble]))
    error ("%s", replies(! cellfun ("isempty", {replies.trouble}))(1).trouble);
  endif
endfunction

function stop (crew)
  for id = crew("ids")
    [~] = __ikm__ ("end-group", id);
  endfor
  crew("ids") = [];
endfunction

function disband (crew)
  stop (crew);
  workers_stop ();
  confirm_recursive_rmdir (false, "local");
  [~] = rmdir (crew("folder"), "s");
endfunction

function outcomes = run_tasks (crew, parcel, tasks)
  prefix = tempname (crew("folder"));
  for i = 1:numel (tasks)
    tasks(i).file = sprintf ("%s-%d", prefix, i);
  endfor
  outcomes = cell (size (tasks));
  count = numel (crew("ids"));
  broken = any (arrayfun (@has_ended, crew("ids")));
  fruitless = 0;
  while (! isempty (left = find (cellfun ("isempty", outcomes))))
    if (broken)
      start (crew, parcel, count);
    endif
    outcomes(left) = __ikm__ ("interruptibly", @() exchange (tasks(left)));
    unanswered = left(cellfun ("isempty", outcomes(left)));
    if ((broken = ! isempty (unanswered)))
      outcomes(unanswered) = recover (tasks(unanswered), crew("ids"));
      fruitless += all (cellfun ("isempty", outcomes(left)));
      if (fruitless > 2)
        error ("the workers do not answer");
      endif
      ## Their pipes are in an unknown state, so none of them can go on.
      start (crew, parcel, count);
      broken = false;
    endif
  endwhile
  outcomes = [outcomes{:}];
endfunction

## Stops at the first failure, and leaves the other outcomes empty.
function outcomes = exchange (tasks)
  outcomes = cell (size (tasks));
  sent = 0;
  try
    for received = 1:numel (tasks)
      while (sent < numel (tasks)
             && __parcellfun_send_next_args__ (sent + 1, {tasks(sent+1)}))
        sent++;
      endwhile
      [i, reply] = __parcellfun_get_next_result__ ();
      ## If the user's callback has called parcellfun, another function replied.
      if (! isfield (reply{1}, "drew"))
        break;
      endif
      outcomes(i) = reply;
      [~] = unlink (tasks(i).file);
    endfor
  end_try_catch
endfunction

## Waits for the calls that are under way, and reads them from their files.
function outcomes = recover (tasks, ids)
  outcomes = cell (size (tasks));
  for i = 1:numel (tasks)
    for id = ids
      busy = sprintf ("%s.%d", tasks(i).file, id);
      while (isfile (busy) && ! has_ended (id))
        pause (0.01);
      endwhile
      if (isfile (busy))
        [~] = __ikm__ ("end-group", id);
        outcomes{i} = pool_outcome (@() error ("ikm:lost-worker",
                                    "a worker died during a call of T"));
        outcomes{i}.drew(:) = true;   # or the next try would meet the same fate
      endif
    endfor
    try
      outcomes{i} = load (tasks(i).file).reply;
    end_try_catch
  endfor
endfunction

function ended = has_ended (id)
  ended = __ikm__ ("has-ended", id);
endfunction
