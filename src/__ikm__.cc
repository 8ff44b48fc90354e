// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/defun-dld.h>

#include "glue/services.h"

DEFUN_DLD(__ikm__, args, , R"(-*- texinfo -*-
@deftypefn {} {@dots{} =} __ikm__ (@var{service}, @dots{})
Undocumented internal function of the package ikm.
@end deftypefn)") {
  return ikm::serve(args);
}

/*
%!assert (ismember ({"ikm", "picard", "auto"}, __ikm__ ("methods")))
%!error id=ikm:invalid-call __ikm__ ("match", 1)
*/
