## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The median seconds for each step of the TASKS, which are run in turn.  A task
## is a handle that makes a given number of steps: at least LEAST, and enough to
## last a moment.

function seconds = median_times (tasks, least = 2, rounds = 9)

  count = least;
  while (timed (tasks{1}, count) < 0.02)
    count *= 2;
  endwhile
  times = zeros (rounds, numel (tasks));
  for round = 1:rounds
    times(round,:) = cellfun (@(task) timed (task, count), tasks);
  endfor
  seconds = median (times, 1) / count;

endfunction

function seconds = timed (task, count)
  start = tic ();
  task (count);
  seconds = toc (start);
endfunction
