## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Names the method of the run that gave OUTPUT, for plot_method.  Two forms of
## KM have names of their own.  An output of release 0.1.0 does not hold its
## options, so it counts as plain KM.

function name = plot_run_method (output)

  name = output.method;
  if (strcmp (name, "km") && isfield (output, "state")
      && isfield (output.state, "options"))
    options = output.state.options;
    is_one = @(field) isfield (options, field) && isequal (options.(field), 1);
    if (is_one ("Average"))
      name = "km-average";
    elseif (is_one ("Relaxation"))
      name = "picard";
    endif
  endif

endfunction
