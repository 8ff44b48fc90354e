## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What a function may depend on in this session, as plain data for carry_enter.

function session = carry_session ()

  session.folder = pwd ();
  session.path = strsplit (path (), pathsep ());
  session.packages = carry_packages ();
  session.warnings = warning ();

  session.globals = struct ();
  for [value, name] = carry_globals ()
    try
      session.globals.(name) = carry_pack (value);
    catch failure
      error ("in the global %s, %s", name, failure.message);
    end_try_catch
  endfor

  ## The text of each function from the prompt or a script.
  session.functions = struct ();
  for name = __ikm__ ("prompt-functions")(:)'
    session.functions.(name{1}) = carry_text (name{1});
  endfor

endfunction
