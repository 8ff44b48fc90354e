## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The global variables as a struct.  Given such a struct, it first sets those.

function values = carry_globals (new = struct ())

  for [value, name] = new
    assign_global (name, value);
  endfor
  values = struct ();
  for name = who ("global")'
    values.(name{1}) = global_value (name{1});
  endfor

endfunction

## The names here are odd, so that no global is one of them.
function assign_global (__name__, __value__)
  eval (["global ", __name__, "; ", __name__, " = __value__;"]);
endfunction

function __value__ = global_value (__name__)
  eval (["global ", __name__, "; __value__ = ", __name__, ";"]);
endfunction
