## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Writes the figure WINDOW to FILE, as the FORMAT "png", "pdf" or "svg".  The
## page is cropped to the figure.  A PNG has SCALE pixels for each pixel on the
## screen.

function plot_save (window, file, format, scale)

  pixels = get (window, "position")(3:4);
  if (strcmp (get (window, "__graphics_toolkit__"), "gnuplot"))
    save_with_gnuplot (window, file, format, pixels, scale);
  else
    save_with_print (window, file, format, pixels / 96, scale);
  endif

endfunction

function save_with_print (window, file, format, inches, scale)
  set (window, "paperunits", "inches", "papersize", inches,
       "paperposition", [0, 0, inches]);
  ## Controls are not printed, so the plots above them take their room.
  controls = findobj (window, "type", "uicontrol");
  if (! isempty (controls))
    top = max (cell2mat (get (controls, {"position"})) * [0; 1; 0; 1]);
    ax = findobj (window, "type", "axes");
    before = get (ax, {"position"});
    restore = onCleanup (@() set (ax, {"position"}, before));
    stretched = (cell2mat (before) - [0, top, 0, 0]) ./ (1 - [0, top, 0, top]);
    set (ax, {"position"}, num2cell (stretched, 2));
  endif
  print (window, file, ["-d", format], sprintf ("-r%d", ceil (96 * scale)));
endfunction

## With gnuplot, print ignores the resolution and sizes the text of each format
## differently, so the terminal is set up here.
function save_with_gnuplot (window, file, format, pixels, scale)
  switch (format)
    case "png"
      terminal = sprintf (["pngcairo size %d,%d fontscale %g linewidth %g ", ...
                           "pointscale %g"], ceil (scale * pixels),
                          scale * [1, 1, 1]);
    case "pdf"
      terminal = sprintf (["pdfcairo size %g,%g fontscale 0.75 ", ...
                           "linewidth 1.5 pointscale 0.75"], pixels / 96);
    case "svg"
      terminal = sprintf (["svg size %d,%d dynamic font \"sans-serif,14\" ", ...
                           "fontscale 1.4 background rgb \"white\""], pixels);
  endswitch
  ## Gnuplot stumbles on a quote in a name, and its failures are not reported.
  draft = [tempname(), ".", format];
  unwind_protect
    set (0, "currentfigure", window);
    drawnow (terminal, draft);
    if (! isfile (draft) || stat (draft).size == 0)
      error ("gnuplot wrote nothing; it must have been built with cairo");
    endif
    bytes = fileread (draft);
    if (strcmp (format, "svg"))
      ## Bold text is left with no font, which viewers take for a serif one.
      bytes = regexprep (bytes, 'font-family="(:Bold)?"',
                         'font-family="sans-serif"');
    endif
    write_file (file, bytes);
  unwind_protect_cleanup
    [~] = unlink (draft);
  end_unwind_protect
endfunction

function write_file (target, bytes)
  [stream, reason] = fopen (target, "w");
  if (stream < 0)
    error ("cannot write %s: %s", target, reason);
  endif
  fwrite (stream, bytes);
  fclose (stream);
endfunction
