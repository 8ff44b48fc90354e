## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## VALUE as plain data, from which carry_unpack makes it again in another
## session.  Octave's own way to send a handle loses the subfunctions and
## private functions that it calls.  What cannot be packed is an error.

function value = carry_pack (value)

  if (is_function_handle (value))
    value = struct ("__ikm_handle__", recipe_for (value));
  elseif (isobject (value) || isjava (value))
    refuse_class (value);
  elseif (iscell (value) || isstruct (value))
    value = carry_map (@carry_pack, value);
  elseif (! (isnumeric (value) || islogical (value) || ischar (value)))
    refuse_class (value);
  endif

endfunction

function refuse_class (value)
  error ("an object of class %s cannot be sent to a worker", class (value));
endfunction

function recipe = recipe_for (handle)
  about = functions (handle);
  switch (about.type)
    case "simple"
      recipe = struct ("text", ["@", about.function], "variables", struct ());
    case "anonymous"
      recipe = anonymous_recipe (handle, about);
    case "scopedfunction"
      recipe = scoped_recipe (about);
    otherwise
      error ("the %s function %s cannot be sent to a worker", about.type,
             about.function);
  endswitch
endfunction

## The subfunctions and private functions that it names become its variables.
function recipe = anonymous_recipe (handle, about)
  text = __ikm__ ("code", handle);
  variables = about.workspace{1};
  names = regexp (text, '(?<![\w.])[A-Za-z_]\w*', "match");
  for name = setdiff (names, fieldnames (variables))(:)'
    scoped = __ikm__ ("scoped", "ikm_compare", handle, name{1});
    if (! isempty (scoped))
      variables.(name{1}) = scoped;
      text = regexprep (text, ["@", name{1}, '(?!\w)'], name{1});
    endif
  endfor
  recipe = struct ("text", text, "variables", carry_pack (variables));
endfunction

## OWNER is the main function of the file.  A private one is found by FOLDER,
## which is empty for this package, since a server may keep that elsewhere.
function recipe = scoped_recipe (about)
  [folder, owner] = fileparts (about.file);
  [parent, last] = fileparts (folder);
  recipe = struct ("name", about.function, "owner", owner, "folder", parent,
                   "is_private", strcmp (last, "private"));
  if (strcmp (folder, fileparts (mfilename ("fullpath"))))
    recipe.folder = "";
  elseif (! recipe.is_private)
    packages = regexp (folder, '([\\/]\+\w+)+$', "match", "once");
    recipe.owner = [regexprep(packages, '[\\/]\+(\w+)', "$1."), owner];
  endif
  recipe.is_main = strcmp (owner, about.function);
endfunction
