## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Asserts that ikm_compare (ARGS{:}) with UseParallel WHERE gives the results
## of a serial run.  It must warn with the pattern REASON, or else not at all.

function as_serial (where, args, reason = "")

  args(end+1:end+2) = {"Display", "off"};
  warning ("off", "ikm:unused-option", "local");
  expected = ikm_compare (args{:});
  said = evalc ("results = ikm_compare (args{:}, 'UseParallel', where);");
  assert (results, expected);
  if (isempty (reason))
    assert (isempty (said), "unexpected: %s", said);
  else
    assert (! isempty (regexp (said, ["run serially.*", reason])),
            "unexpected: %s", said);
  endif

endfunction
