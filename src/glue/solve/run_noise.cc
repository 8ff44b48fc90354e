// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Keeps a resumed run from getting the same random numbers twice, as it would
// from a script that is started again and sets the same seed.

#include "glue/solve/run.h"

namespace ikm {

// A state without marks may have drawn from any generator, unless T was exact.
double run::former_mark(std::size_t generator) const {
  const inheritance &past = m_job.past;
  if (past.generators.is_defined() &&
      past.generators.numel() == generators::count)
    return past.generators.array_value()(
        static_cast<octave_idx_type>(generator));
  return past.calls > 0 && past.sigma != 0 ? 1 : 0;
}

// A generator that is where the run left it goes on, as in an unbroken run. Any
// other gets a new stream, which still depends on the user's seed.
void run::avoid_used_noise() const {
  const generators now;
  for (std::size_t i = 0; i < generators::count; i++)
    if (former_mark(i) != 0 && former_mark(i) != now.mark(i))
      generators::branch(i, m_job.past.calls);
}

// The draws of the user's own loop, between ikm_tell, are not the run's.
RowVector run::generator_marks() const {
  const generators now;
  RowVector marks(generators::count, 0);
  for (std::size_t i = 0; i < generators::count; i++) {
    const bool drew = m_first_generators ? !m_first_generators->agrees(now, i)
                                         : m_job.T && m_status->sigma != 0;
    if (drew || former_mark(i) != 0)
      marks(static_cast<octave_idx_type>(i)) = now.mark(i);
  }
  return marks;
}

} // namespace ikm
