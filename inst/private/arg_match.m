## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The index of NAME among NAMES, ignoring case.  Otherwise an error with ID
## that suggests the nearest; KIND says what the names are.

function index = arg_match (caller, id, kind, name, names)

  if (! (ischar (name) && isrow (name)))
    arg_fail (caller, id, "give the %s by name, as one of %s, not %s", kind,
              listed (names), arg_describe (name));
  endif
  index = find (strcmpi (name, names), 1);
  if (isempty (index))
    typed = lower (name(1:min (end, 64)));
    cost = @(known) (edit_distance (typed, known)
                     + edit_distance (typed,
                                      known(1:min (end, numel (typed)))));
    [~, nearest] = min (cellfun (cost, lower (names)));
    arg_fail (caller, id, "unknown %s \"%s\"; did you mean \"%s\"? (one of %s)",
              kind, name, names{nearest}, listed (names));
  endif

endfunction

function text = listed (names)
  text = strjoin (strcat ("\"", names(:)', "\""), ", ");
endfunction

function distance = edit_distance (a, b)
  steps = row = 0:numel (b);
  for letter = a
    row = [row(1) + 1, min(row(2:end) + 1, row(1:end-1) + (b != letter))];
    row = cummin (row - steps) + steps;
  endfor
  distance = row(end);
endfunction
