// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What lasterr and lasterror give, kept across an error that is not the user's.

#ifndef IKM_GLUE_LAST_ERROR_H
#define IKM_GLUE_LAST_ERROR_H

#include <octave/interpreter.h>

namespace ikm {

class last_error {
public:
  explicit last_error(octave::interpreter &interpreter)
      : m_errors(interpreter.get_error_system()),
        m_message(m_errors.last_error_message()),
        m_id(m_errors.last_error_id()), m_stack(m_errors.last_error_stack()) {}

  void restore() const {
    m_errors.set_last_error_message(m_message);
    m_errors.set_last_error_id(m_id);
    m_errors.set_last_error_stack(m_stack);
  }

private:
  octave::error_system &m_errors;
  std::string m_message, m_id;
  octave_map m_stack;
};

} // namespace ikm

#endif
