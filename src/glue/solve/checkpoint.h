// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The option Checkpoint: whether a run may have the file, and when to write it.
// __ikm_checkpoint__.m knows the file's format.

#ifndef IKM_GLUE_CHECKPOINT_H
#define IKM_GLUE_CHECKPOINT_H

#include <chrono>
#include <memory>

#include "core/platform/files.h"
#include "glue/solve/request.h"

namespace ikm {

class checkpoint {
public:
  using clock = std::chrono::steady_clock;

  // Locks the file for as long as it lives. It refuses a file that is in use,
  // that is no checkpoint, or whose unfinished run a new run would replace.
  explicit checkpoint(const request &asked);

  explicit operator bool() const { return !m_file.empty(); }
  const std::string &file() const { return m_file; }
  bool is_due() const { return *this && clock::now() >= m_due; }

  // `begun` is when the making of `output` began. If `needed`, a failure is an
  // error, and otherwise the first one is warned of.
  void write(const octave_value &x, const octave_value &output,
             clock::time_point begun, bool needed);

private:
  void look_at_former_run(const inheritance &past);
  bool replace_with(const std::string &draft);
  void plan_next_write(clock::duration took);

  caller m_who;
  std::string m_file; // absolute, as T may change the folder
  std::unique_ptr<ikm_lock, void (*)(ikm_lock *)> m_lock{nullptr, ikm_unlock};
  bool m_holds_other_run = false; // which the first write moves aside
  clock::time_point m_due;
  clock::duration m_last_write{};
  bool m_warned = false;
};

// The run in a checkpoint, or in a file that the user has saved one to.
octave_value load_run(caller who, const octave_value &file,
                      bool &is_checkpoint);

} // namespace ikm

#endif
