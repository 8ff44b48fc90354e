// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/host/functions.h"

#include <map>
#include <sstream>

#include <octave/interpreter.h>
#include <octave/ov-fcn-handle.h>
#include <octave/ov-usr-fcn.h>
#include <octave/parse.h>
#include <octave/pt-const.h>
#include <octave/pt-pr-code.h>
#include <octave/version.h>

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

// From version 10 on, Octave gives the constant [] the text "{}". That is too
// common to be left to the check of the workers, so this mends such texts for
// as long as it lives. Earlier versions hide the printer that finds them.
#if OCTAVE_MAJOR_VERSION >= 10
class mended_constants : private std::ostringstream,
                         private octave::tree_print_code {
public:
  explicit mended_constants(octave_user_function &code)
      : tree_print_code(static_cast<std::ostream &>(*this)) {
    visit_octave_user_function(code);
  }
  ~mended_constants() override {
    for (const auto &[constant, text] : m_originals)
      constant->stash_original_text(text);
  }

private:
  void visit_constant(octave::tree_constant &constant) override {
    const std::string text = constant.original_text();
    if (constant.value().isnumeric() &&
        m_originals.emplace(&constant, text).second)
      constant.stash_original_text(
          octave::feval("strrep", ovl(text, "{}", "[]"), 1)(0).string_value());
  }

  std::map<octave::tree_constant *, std::string> m_originals;
};
#else
struct mended_constants {
  explicit mended_constants(octave_user_function & /*code*/) {}
};
#endif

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

octave_value printed_code(const octave_value &function) {
  const bool named = function.is_string();
  const octave_value code =
      named ? known_functions().find_cmdline_function(function.string_value())
            : function;
  const mended_constants mended(*code.user_function_value());
  const octave_value text = octave::feval(
      named ? "__get_cmdline_fcn_txt__" : "func2str", ovl(function), 1)(0);
  // Before version 10, an empty cell is printed with its size.
  return octave::feval("strrep", ovl(text, "{}(0x0)\n", "{}"), 1)(0);
}

octave_value prompt_functions() {
  Cell functions(string_vector(known_functions().cmdline_function_names()));
  for (octave_idx_type i = 0; i < functions.numel(); i++)
    functions(i) = printed_code(functions(i));
  return functions;
}

} // namespace ikm
