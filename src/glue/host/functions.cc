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

// From version 10 on, Octave gives the constant [] the text "{}". This changes
// such texts for as long as it lives. It finds the constants by printing, which
// reaches just those that a print shows. Earlier versions hide the printer.
#if OCTAVE_MAJOR_VERSION >= 10
class constant_texts : private std::ostringstream,
                       private octave::tree_print_code {
public:
  constant_texts() : tree_print_code(static_cast<std::ostream &>(*this)) {}
  ~constant_texts() override {
    for (const auto &[constant, text] : m_originals)
      constant->stash_original_text(text);
  }

  void mend(octave_user_function &code, const octave_value &mender) {
    visit_octave_user_function(code);
    for (const auto &[constant, text] : m_originals)
      constant->stash_original_text(
          octave::feval(mender, ovl(text, constant->value()), 1)(0)
              .string_value());
  }

private:
  void visit_constant(octave::tree_constant &constant) override {
    if (constant.original_text().find("{}") != std::string::npos)
      m_originals.emplace(&constant, constant.original_text());
  }

  std::map<octave::tree_constant *, std::string> m_originals;
};
#else
struct constant_texts {
  void mend(octave_user_function & /*code*/, const octave_value & /*mender*/) {}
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

octave_value printed_code(const octave_value &function,
                          const octave_value &mender) {
  const bool named = function.is_string();
  const octave_value code =
      named ? known_functions().find_cmdline_function(function.string_value())
            : function;
  octave_user_function *tree = code.user_function_value(true);
  if (tree == nullptr)
    error("__ikm__: the function has no code to print");
  constant_texts texts;
  texts.mend(*tree, mender);
  return octave::feval(named ? "__get_cmdline_fcn_txt__" : "func2str",
                       ovl(function), 1)(0);
}

octave_value prompt_functions() {
  return Cell(string_vector(known_functions().cmdline_function_names()));
}

} // namespace ikm
