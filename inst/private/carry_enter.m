## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes this session like SESSION, from carry_session, as far as this machine
## has its folders and packages.  All is put back when GUARD goes out of scope,
## since a cluster's sessions outlive a run.

function guard = carry_enter (session)

  before = struct ("folder", pwd (), "path", path (), "warnings", warning (),
                   "globals", carry_globals ());
  guard = onCleanup (@() leave (before, session));

  if (isfolder (session.folder))
    cd (session.folder);
  endif
  if (! strcmp (path (), strjoin (session.path, pathsep ())))
    extend_path (session);
  endif
  for [text, name] = session.functions
    define (name, text);
  endfor
  carry_globals (carry_unpack (session.globals));
  set_warnings (session.warnings);

endfunction

function extend_path (session)
  for name = setdiff (session.packages, carry_packages ())(:)'
    if (! isempty (pkg ("list", name{1})))
      pkg ("load", name{1});
    endif
  endfor
  ## A second copy of this package must not replace the one that is running.
  absent = setdiff (session.path, strsplit (path (), pathsep ()), "stable");
  is_ours = @(folder) ! isempty (glob (fullfile (folder, "__ikm_*")));
  absent = absent(isfolder (absent) & ! cellfun (is_ours, absent));
  if (! isempty (absent))
    addpath (absent{:});
  endif
endfunction

## A function that cannot be defined matters only if it is called.
function define (name, text)
  if (! isempty (text))
    try
      evalin ("base", text);
      return;
    end_try_catch
  endif
  evalin ("base", sprintf (["function varargout = %s (varargin)\n", ...
                            "error ('Octave misprints the function %s; ", ...
                            "put it in a file of its own');\nendfunction"],
                           name, name));
endfunction

function set_warnings (states)
  warning (states(strcmp ({states.identifier}, "all")).state, "all");
  warning (states);
endfunction

function leave (before, session)
  set_warnings (before.warnings);
  for name = setdiff (who ("global"), fieldnames (before.globals))(:)'
    clear ("-global", name{1});
  endfor
  carry_globals (before.globals);
  for name = fieldnames (session.functions)'
    clear ("-functions", name{1});
  endfor
  if (! strcmp (path (), before.path))
    path (before.path);
  endif
  cd (before.folder);
endfunction
