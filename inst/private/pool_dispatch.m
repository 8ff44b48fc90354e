## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Gives the calls that are waiting to the workers that are idle.

function pool = pool_dispatch (pool)

  if (isempty (pool.workers))
    return;
  endif
  idle = find (! [pool.workers.task]);
  for i = idle(1:min (end, numel (pool.waiting)))
    worker = pool.workers(i);
    worker.host ("send", worker.link, pool.tasks(pool.waiting(1)));
    pool.workers(i).task = pool.waiting(1);
    pool.waiting(1) = [];
  endfor

endfunction
