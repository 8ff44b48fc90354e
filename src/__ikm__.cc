// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/entries.h"

// PKG_ADD: ## Discard the result, to keep ans out of the workspace.
// PKG_ADD: [~] = __all_opts__ ("__ikm__");

DEFMETHOD_DLD(__ikm__, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn {} {@dots{} =} __ikm__ (@var{service}, @dots{})
Undocumented internal function of the package ikm.
@end deftypefn)") {
  return ikm::serve(interpreter, args, nargout);
}

/*
%!assert (ismember ({"ikm", "picard", "auto"}, __ikm__ ("methods")))
%!error id=ikm:invalid-call __ikm__ ("match", 1)
*/
