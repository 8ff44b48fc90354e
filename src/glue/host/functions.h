// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What Octave code cannot learn about a function, but must know in order to
// make it again in another session.

#ifndef IKM_GLUE_FUNCTIONS_H
#define IKM_GLUE_FUNCTIONS_H

#include <octave/ov.h>

namespace ikm {

// A handle to the subfunction or private function that `name` means within the
// code of `handle`, or [] if it means none.
octave_value scoped_function(const octave_value &handle,
                             const std::string &name);

// A handle to the private function `name` of `folder`, or [] if it has none.
octave_value private_function(const std::string &folder,
                              const std::string &name);

// The text of an anonymous function, or of one from the prompt given by name.
octave_value printed_code(const octave_value &function);

// The texts of the functions that were defined at the prompt or in a script.
octave_value prompt_functions();

} // namespace ikm

#endif
