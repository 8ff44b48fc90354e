// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The option UseParallel: the pool of __ikm_pool__.m, for the life of a run.

#ifndef IKM_GLUE_WORKERS_H
#define IKM_GLUE_WORKERS_H

#include <vector>

#include "glue/solve/job.h"

namespace ikm {

// Thrown when no answer of the workers may be used. It is no std::exception, so
// that it is never taken for a failure of the run.
struct unfit_workers {
  std::string reason;
};

class workers {
public:
  // Also tells the job's config how many there are.
  workers(job &task, const octave_value &T);

  explicit operator bool() const { return m_pool.is_defined(); }
  int size() const { return m_size; }

  // Begins a round of calls. Each entry is a cell with the arguments of one.
  void submit(const Cell &arguments);
  void wait_for(std::size_t call);
  // Whether the call has ended, and without an error.
  bool has_answer(std::size_t call) const;
  // Of a call that has ended. If it failed, the session makes it again, and an
  // error there is raised.
  octave_value answer(std::size_t call);

  // Checks the workers' last answer against the session's.
  void confirm();

private:
  octave_value_list ask(const octave_value_list &request, int outputs);

  octave_value m_pool; // its workers end with its last copy
  int m_size = 1;
  std::vector<octave_scalar_map> m_outcomes; // without fields until they come
};

} // namespace ikm

#endif
