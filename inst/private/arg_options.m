## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Overlays the struct of defaults OPTIONS with ARGS: structs, then name-value
## pairs.  As in ikm_solve, names ignore case, an empty value means the default,
## and a struct may carry the fields of other solvers.

function options = arg_options (caller, args, options)

  names = fieldnames (options);
  carried = {};
  while (! isempty (args) && isstruct (args{1}) && isscalar (args{1}))
    fields = [fieldnames(args{1}), struct2cell(args{1})]';
    foreign = (ismember (lower (fields(1,:)), lower (__all_opts__ ()))
               & ! ismember (lower (fields(1,:)), lower (names)));
    carried = [carried, fields(:,! foreign)(:)'];
    args(1) = [];
  endwhile

  args = [carried, args];
  defaults = options;
  for i = 1:2:numel (args)
    name = names{arg_match(caller, "unknown-option", "option", args{i},
                           names)};
    if (i == numel (args))
      arg_fail (caller, "invalid-option",
                "option \"%s\" has no value; give a name and a value", name);
    elseif (isempty (args{i+1}))
      options.(name) = defaults.(name);
    else
      options.(name) = args{i+1};
    endif
  endfor

endfunction
