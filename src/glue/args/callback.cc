// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/callback.h"

#include <octave/interpreter.h>
#include <octave/pt-eval.h>

namespace ikm {

bool is_function(const octave_value &value) {
  return value.is_function_handle() || value.is_inline_function() ||
         is_text(value);
}

callback::callback(octave::interpreter &interpreter, caller who,
                   const char *role, const octave_value &function)
    : m_interpreter(&interpreter), m_who(who), m_role(role),
      m_function(function) {
  if (function.is_function_handle()) {
    m_is_handle = true;
  } else if (is_text(function)) {
    m_function =
        interpreter.get_symbol_table().find_function(function.string_value());
    if (!m_function.is_defined())
      who.fail("invalid-function",
               std::string(role) + " is " + describe(function) +
                   ", but no function has that name; pass a name or a handle, "
                   "such as @(x) x / 2");
  } else if (!function.is_inline_function()) {
    who.fail(
        "invalid-function",
        std::string(role) +
            " must be a function handle or a function's name, not " +
            describe(function) +
            (function.isnumeric() ? "; for a matrix A, pass @(x) A * x" : ""));
  }
}

// The same error can come from deeper inside, and is then the user's own.
bool callback::has_no_output(const octave::execution_exception &error) const {
  if (error.message().find("called with too many outputs") == std::string::npos)
    return false;
  const auto frames = error.stack_info();
  const std::size_t own =
      m_interpreter->get_evaluator().backtrace_info().size();
  return frames.size() == own + 1 ||
         (frames.size() == own + 2 &&
          std::next(frames.begin())->fcn_name().find("@<anonymous>") !=
              std::string::npos);
}

octave_value callback::operator()(const subscripts &args) const {
  try {
    const octave_value_list results =
        m_is_handle ? m_function.internal_rep()->subsref("(", args, 1)
                    : m_interpreter->feval(m_function, args.front(), 1);
    if (results.length() > 0 && results(0).is_defined())
      return results(0);
  } catch (const octave::execution_exception &error) {
    if (!has_no_output(error))
      throw;
    m_interpreter->recover_from_exception();
  }
  m_who.fail("no-result", std::string(m_role) +
                              " returned nothing; give it an output, as in "
                              "function y = f (x), and assign to that output");
}

ignored_outputs_shield::ignored_outputs_shield(octave::interpreter &interpreter)
    : m_interpreter(interpreter),
      m_saved(interpreter.get_evaluator().lvalue_list()) {
  interpreter.get_evaluator().set_lvalue_list(nullptr);
}

ignored_outputs_shield::~ignored_outputs_shield() {
  m_interpreter.get_evaluator().set_lvalue_list(m_saved);
}

} // namespace ikm
