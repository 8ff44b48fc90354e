## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The cell or struct VALUE, with CONVERT applied to each entry that is no plain
## array.

function value = carry_map (convert, value)

  entries = value;
  if (isstruct (value))
    entries = struct2cell (value);
  endif
  plain = (cellfun ("isclass", entries, "double")
           | cellfun ("isclass", entries, "char"));
  for i = find (! plain(:))'
    entries{i} = convert (entries{i});
  endfor
  if (iscell (value))
    value = entries;
  elseif (! all (plain(:)))
    value = reshape (cell2struct (entries, fieldnames (value), 1),
                     size (value));
  endif

endfunction
