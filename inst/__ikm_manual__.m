## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {} __ikm_manual__ (@var{action})
## Undocumented internal function of the package ikm.
## @end deftypefn

## PKG_ADD: __ikm_manual__ ("register");
## PKG_DEL: __ikm_manual__ ("unregister");

## Tells Octave's documentation browser of the manual.  A git archive has none,
## and without the GUI the call does nothing.
function __ikm_manual__ (action)

  file = fullfile (fileparts (mfilename ("fullpath")), "doc", "ikm.qch");
  tell = ["__event_manager_", action, "_documentation__"];
  if (isfile (file) && exist (tell))
    [~] = feval (tell, strrep (file, '\', "/"));
  endif

endfunction
