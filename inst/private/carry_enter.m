## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes this session like SESSION, from carry_session, as far as this machine
## has its folders and packages.  All is put back when GUARD goes out of scope,
## since a cluster's sessions outlive a run.

function guard = carry_enter (session)

  before = struct ("folder", pwd (), "path", path (), "warnings", warning (),
                   "globals", carry_globals ());
  guard = onCleanup (@() leave (before, session));

  go_to (session.folder);
  if (! isempty (absent_folders (session)))
    extend_path (session);
  endif
  for [text, name] = session.functions
    define (name, text);
  endfor
  carry_globals (carry_unpack (session.globals));
  set_warnings (session.warnings);

endfunction

## Even a cd that goes nowhere reads the whole path again.
function go_to (folder)
  if (! strcmp (folder, pwd ()) && isfolder (folder))
    cd (folder);
  endif
endfunction

## A second copy of this package must not replace the one that is running.
function absent = absent_folders (session)
  absent = setdiff (session.path, ostrsplit (path (), pathsep ()), "stable");
  is_ours = @(folder) any (strncmp (readdir (folder), "__ikm_", 6));
  absent = absent(! cellfun (is_ours, absent));
endfunction

function extend_path (session)
  for name = setdiff (session.packages, carry_packages ())(:)'
    if (! isempty (pkg ("list", name{1})))
      pkg ("load", name{1});
    endif
  endfor
  absent = absent_folders (session);
  absent = absent(cellfun (@isfolder, absent));
  if (! isempty (absent))
    addpath (absent{:});
  endif
endfunction

## A function that cannot be made again matters only if it is called.
function define (name, text)
  if (! isempty (regexp (text, '^\s*persistent ', "once", "lineanchors")))
    define_failing (name, "has a persistent variable");
  elseif (! is_accepted (name, text))
    define_failing (name, "is misprinted by Octave; put it in a file");
  endif
endfunction

## A misprint does not parse, or does not read back as it was sent.
function accepted = is_accepted (name, text)
  try
    evalin ("base", text);
    accepted = carry_reads_back (text, name);
  catch
    accepted = false;
  end_try_catch
endfunction

function define_failing (name, fault)
  evalin ("base", sprintf (["function varargout = %s (varargin)\n", ...
                            "error ('the function %s %s');\nendfunction"],
                           name, name, fault));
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
  go_to (before.folder);
endfunction
