## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Asserts that CALL raises "ikm:ID", in a message that starts with the name of
## the function called and matches PATTERN.

function refuses (call, id, pattern)

  name = regexp (func2str (call), 'ikm_\w+', "match", "once");
  try
    call ();
  catch failure
    assert (failure.identifier, ["ikm:", id]);
    assert (! isempty (regexp (failure.message, ["^", name, ": .*", pattern])),
            "unexpected message: %s", failure.message);
    return;
  end_try_catch
  error ("%s raised no error", func2str (call));

endfunction
