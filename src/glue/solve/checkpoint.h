// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The option Checkpoint: when to write the file. __ikm_checkpoint__.m does it.

#ifndef IKM_GLUE_CHECKPOINT_H
#define IKM_GLUE_CHECKPOINT_H

#include <chrono>

#include "glue/args/options.h"

namespace ikm {

class checkpoint {
public:
  using clock = std::chrono::steady_clock;

  // Refuses to take the place of another kind of file.
  explicit checkpoint(const options &opts);

  explicit operator bool() const { return !m_file.empty(); }
  const std::string &file() const { return m_file; }
  bool is_due() const { return *this && clock::now() >= m_due; }

  // `begun` is when the making of `output` began. If `needed`, a failure is an
  // error, and otherwise the first one is warned of.
  void write(const octave_value &x, const octave_value &output,
             clock::time_point begun, bool needed);

private:
  caller m_who;
  std::string m_file; // absolute, as T may change the folder
  clock::time_point m_due;
  bool m_warned = false;
};

// The run in a checkpoint, or in a file that the user has saved one to.
octave_value load_run(caller who, const octave_value &file,
                      bool &is_checkpoint);

} // namespace ikm

#endif
