// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The option UseParallel: the pool of __ikm_pool__.m, for the life of a run.

#ifndef IKM_GLUE_WORKERS_H
#define IKM_GLUE_WORKERS_H

#include <vector>

#include "glue/solve/job.h"

namespace ikm {

// What came of one call: its answer, or else its error.
struct reply {
  octave_value answer;
  std::string identifier, message;

  // Raises the error, if there is one.
  const octave_value &value() const;
};

class workers {
public:
  // Also tells the job's config how many there are.
  workers(job &task, const octave_value &T);

  explicit operator bool() const { return m_pool.is_defined(); }
  int size() const { return m_size; }

  // A call whose worker died is made again, a few times.
  std::vector<reply> map(const std::vector<octave_value_list> &arguments);

private:
  octave_value m_pool; // closes itself with its last copy
  int m_size = 1;
};

} // namespace ikm

#endif
