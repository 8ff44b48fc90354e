## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

function wait_until (condition)
  started = tic ();
  while (! condition ())
    assert (toc (started) < 30, "in vain: %s", func2str (condition));
    pause (0.05);
  endwhile
endfunction
