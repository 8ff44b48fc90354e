## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## VALUE as a double, if it is one finite number of the given KIND.

function value = arg_number (caller, name, value, kind)

  kinds = {"real",        "a finite real number", @(v) true;
           "positive",    "a positive number",    @(v) v > 0;
           "nonnegative", "a number >= 0",        @(v) v >= 0;
           "fraction",    "a number in [0, 1)",   @(v) v >= 0 && v < 1;
           "count",       "a whole number >= 1",  @(v) v >= 1 && v == fix (v);
           "seed",        "a whole number from 0 to 2^32 - 1", ...
                          @(v) v >= 0 && v < 2^32 && v == fix (v);
           "flag",        "true or false",        @(v) v == 0 || v == 1};
  [~, text, holds] = kinds{strcmp (kind, kinds(:,1)),:};
  if (! ((isnumeric (value) || islogical (value)) && isscalar (value)
         && isreal (value) && isfinite (value) && holds (double (value))))
    arg_fail (caller, "invalid-argument", "%s must be %s, not %s", name, text,
              arg_describe (value));
  endif
  value = full (double (value));

endfunction
