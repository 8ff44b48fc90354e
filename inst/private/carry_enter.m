## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes a worker like SESSION, from carry_session, as far as it can.  If T
## needs something that is left out, pool_verify will tell.

function carry_enter (session)

  ## Even a cd that goes nowhere reads the whole path again.
  if (! strcmp (session.folder, pwd ()) && isfolder (session.folder))
    cd (session.folder);
  endif
  for name = session.packages
    try
      pkg ("load", name{1});
    end_try_catch
  endfor

  ## A second copy of this package must not replace the one that is running.
  absent = setdiff (session.path, ostrsplit (path (), pathsep ()), "stable");
  is_wanted = @(folder) (isfolder (folder)
                         && ! any (strncmp (readdir (folder), "__ikm_", 6)));
  absent = absent(cellfun (is_wanted, absent));
  ## The session has shown these warnings, such as of a shadowed function.
  warning ("off", "all");
  if (! isempty (absent))
    addpath (absent{:});
  endif

  for text = session.functions
    evalin ("base", text{1}, "");
  endfor
  carry_globals (carry_unpack (session.globals));
  warning (session.warnings(strcmp ({session.warnings.identifier},
                                    "all")).state, "all");
  warning (session.warnings);

endfunction
