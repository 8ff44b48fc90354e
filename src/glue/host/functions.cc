// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/host/functions.h"

#include <algorithm>

#include <octave/interpreter.h>
#include <octave/ov-fcn-handle.h>
#include <octave/ov-usr-fcn.h>
#include <octave/pt-const.h>
#include <octave/pt-fcn-handle.h>
#include <octave/pt-misc.h>
#include <octave/pt-walk.h>

namespace ikm {
namespace {

octave::symbol_table &known_functions() {
  return octave::interpreter::the_interpreter()->get_symbol_table();
}

octave_user_function *code_of(const octave_value &handle) {
  octave_function *function = handle.function_value(true);
  return function != nullptr ? function->user_function_value(true) : nullptr;
}

octave_value scoped_handle(const octave_value &function,
                           const std::string &name) {
  if (function.is_undefined())
    return Matrix();
  return {new octave_fcn_handle(function, name,
                                function.function_value()->parent_fcn_names())};
}

// The parser folds a matrix or a cell of constants into one, with its text.
bool is_misprinted(const octave_value &value, const std::string &text) {
  if (value.iscell()) {
    const Cell entries = value.cell_value();
    return std::any_of(entries.data(), entries.data() + entries.numel(),
                       [&text](const octave_value &entry) {
                         return is_misprinted(entry, text);
                       });
  }
  if (!value.is_string())
    return value.isinteger();
  const charNDArray letters = value.char_array_value();
  const bool single_quoted = value.is_sq_string() || text.rfind("['", 0) == 0;
  return single_quoted &&
         std::count(letters.data(), letters.data() + letters.numel(), '\'') > 0;
}

struct misprint_finder : octave::tree_walker {
  bool found = false;

  void visit_constant(octave::tree_constant &constant) override {
    found |= is_misprinted(constant.value(), constant.original_text());
  }

  // Octave's own walk passes over these.
  void visit_anon_fcn_handle(octave::tree_anon_fcn_handle &inner) override {
    inner.expression()->accept(*this);
  }
};

} // namespace

octave_value scoped_function(const octave_value &handle,
                             const std::string &name) {
  octave_user_function *code = code_of(handle);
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

bool prints_faithfully(const octave_value &handle) {
  misprint_finder finder;
  if (octave_user_function *code = code_of(handle)) {
    code->accept(finder);
    if (code->parameter_list() != nullptr)
      code->parameter_list()->accept(finder);
  }
  return !finder.found;
}

octave_value prompt_functions() {
  octave_scalar_map faithful;
  for (const std::string &name : known_functions().cmdline_function_names())
    faithful.assign(
        name, prints_faithfully(known_functions().find_cmdline_function(name)));
  return faithful;
}

} // namespace ikm
