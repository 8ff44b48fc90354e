// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/host/functions.h"

#include <octave/interpreter.h>
#include <octave/ov-fcn-handle.h>

namespace ikm {
namespace {

octave::symbol_table &known_functions() {
  return octave::interpreter::the_interpreter()->get_symbol_table();
}

octave_value scoped_handle(const octave_value &function,
                           const std::string &name) {
  if (function.is_undefined())
    return Matrix();
  return {new octave_fcn_handle(function, name,
                                function.function_value()->parent_fcn_names())};
}

} // namespace

octave_value scoped_function(const octave_value &handle,
                             const std::string &name) {
  octave_function *code = handle.function_value(true);
  if (code == nullptr)
    return Matrix();
  return scoped_handle(
      known_functions().find_scoped_function(name, code->scope()), name);
}

octave_value private_function(const std::string &folder,
                              const std::string &name) {
  return scoped_handle(known_functions().find_private_function(folder, name),
                       name);
}

octave_value prompt_functions() {
  return Cell(string_vector(known_functions().cmdline_function_names()));
}

} // namespace ikm
