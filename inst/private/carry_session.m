## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What a function may depend on in this session, as plain data for carry_enter.
## Another machine may keep its packages in other folders, so WITH_PACKAGES also
## lists them by name.

function session = carry_session (with_packages)

  session.folder = pwd ();
  session.path = ostrsplit (path (), pathsep ());
  session.warnings = warning ();
  session.packages = {};
  if (with_packages)
    for package = pkg ("list")
      if (package{1}.loaded && ! strcmp (package{1}.name, "ikm"))
        session.packages{end+1} = package{1}.name;
      endif
    endfor
  endif

  ## What cannot be sent is left out.  If T needs it, pool_verify will tell.
  session.globals = struct ();
  for [value, name] = carry_globals ()
    try
      session.globals.(name) = carry_pack (value);
    end_try_catch
  endfor
  session.functions = __ikm__ ("prompt-functions")(:)';

endfunction
