## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Writes a looping GIF of the figure WINDOW to FILE.  SHOW (frame) sets the
## figure up for each of FRAMES; the last is held for a while.

function plot_movie (window, file, show, frames)

  still = [tempname(), ".png"];
  unwind_protect
    for i = 1:numel (frames)
      show (frames(i));
      plot_save (window, still, "png", 1);
      pictures{i} = imread (still);
    endfor
  unwind_protect_cleanup
    [~] = unlink (still);
  end_unwind_protect
  ## In full colour: given indexed frames, imwrite repeats the first.
  imwrite (cat (4, pictures{:}), file, "LoopCount", Inf, "Compression", "lzw",
           "DelayTime", [repmat(0.2, 1, numel (frames) - 1), 2]);

endfunction
