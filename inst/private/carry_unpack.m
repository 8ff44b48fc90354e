## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The inverse of carry_pack.

function value = carry_unpack (value)

  if (isfield (value, "__ikm_handle__"))
    recipe = value.__ikm_handle__;
    if (isfield (recipe, "text"))
      value = evaluated (recipe.text, carry_unpack (recipe.variables));
    else
      value = scoped_handle (recipe);
    endif
  elseif (iscell (value) || isstruct (value))
    value = carry_map (@carry_unpack, value);
  endif

endfunction

## TEXT must see its VARIABLES, and none of this package's private names.
function handle = evaluated (text, variables)
  lines = regexprep (fieldnames (variables), '(.+)', "$1 = __v__.$1;");
  evalin ("base", sprintf ("%s\n", "function __h__ = __ikm_maker__ (__v__)",
                           lines{:}, ["__h__ = ", text, ";"], "endfunction"));
  handle = feval ("__ikm_maker__", variables);
  clear -f __ikm_maker__;
endfunction

function handle = scoped_handle (recipe)
  if (! recipe.is_private)
    handle = evaluated (["@", recipe.owner], struct ());
  else
    if (isempty (recipe.folder))
      recipe.folder = fileparts (fileparts (mfilename ("fullpath")));
    endif
    handle = __ikm__ ("private", "ikm_compare", recipe.folder, recipe.owner);
  endif
  if (! (recipe.is_main || isempty (handle)))
    handle = __ikm__ ("scoped", "ikm_compare", handle, recipe.name);
  endif
  if (isempty (handle))
    error ("the function %s of %s.m is not on its path", recipe.name,
           recipe.owner);
  endif
endfunction
