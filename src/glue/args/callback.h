// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A function that the user passed: T, Exact, OutputFcn, or a handle of k.

#ifndef IKM_GLUE_CALLBACK_H
#define IKM_GLUE_CALLBACK_H

#include <list>

#include "glue/args/caller.h"

namespace octave {
class interpreter;
class octave_lvalue;
} // namespace octave

namespace ikm {

bool is_function(const octave_value &value);

class callback {
public:
  callback() = default;
  // `role` names it in messages.
  callback(octave::interpreter &interpreter, caller who, const char *role,
           const octave_value &function);

  explicit operator bool() const { return m_function.is_defined(); }
  const char *role() const { return m_role; }

  // Its first result. An error inside it passes through unchanged.
  octave_value operator()(const octave_value_list &args) const {
    return (*this)(subscripts{args});
  }

  // The arguments as the one entry of a list, which feval would make anew for
  // each call.
  using subscripts = std::list<octave_value_list>;
  octave_value operator()(const subscripts &args) const;

private:
  bool has_no_output(const octave::execution_exception &error) const;

  octave::interpreter *m_interpreter = nullptr;
  caller m_who{};
  const char *m_role = nullptr;
  octave_value m_function;
  bool m_is_handle = false;
};

// Keeps the `~` of `[~, r] = ikm_solve (...)` from reaching the callbacks,
// where isargout (1) would be false.
class ignored_outputs_shield {
public:
  explicit ignored_outputs_shield(octave::interpreter &interpreter);
  ~ignored_outputs_shield();
  ignored_outputs_shield(const ignored_outputs_shield &) = delete;
  ignored_outputs_shield &operator=(const ignored_outputs_shield &) = delete;

private:
  octave::interpreter &m_interpreter;
  const std::list<octave::octave_lvalue> *m_saved;
};

} // namespace ikm

#endif
