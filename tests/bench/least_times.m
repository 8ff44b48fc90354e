## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The least time of ROUNDS runs of TASK on the clock, and that of the
## processor, which counts each thread.  The outputs of TASK follow.

function [seconds, varargout] = least_times (rounds, task)

  seconds = Inf;
  for round = 1:rounds
    [start, processor] = deal (tic (), cputime ());
    [varargout{1:nargout-1}] = task ();
    seconds = min (seconds, [toc(start), cputime() - processor]);
  endfor

endfunction
