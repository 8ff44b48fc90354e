## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Raises the error "ikm:ID" in the name of the public function CALLER.

function arg_fail (caller, id, template, varargin)
  error (["ikm:", id], ["%s: ", template], caller, varargin{:});
endfunction
