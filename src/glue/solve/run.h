// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One run: the core's solver, and the calls of T that it asks for.

#ifndef IKM_GLUE_RUN_H
#define IKM_GLUE_RUN_H

#include <memory>

#include "glue/report/ending.h"
#include "glue/solve/job.h"

namespace ikm {

class run {
public:
  explicit run(job &task);

  // Calls T at the query, as often as the batch needs.
  void ask();
  // Hands the answer to the core. False when the run is over.
  bool tell();
  void stop() { ikm_stop(m_solver.get()); }

  const ikm_status &status() const { return *m_status; }
  double updates() const {
    return std::max(static_cast<double>(m_status->iteration) - 1, 0.0);
  }
  double calls() const { return m_calls; }
  // Whether the last ask was the first about its iterate.
  bool at_new_iterate() const;

  // Between ask and tell: x_k, and the residual at the query.
  octave_value iterate() const;
  double residual_at_query() const;
  double exact_residual(const octave_value &point) const;

  // After the last tell.
  octave_value result() const { return m_layout.narrowed(m_query); }
  facts summary() const;
  void extrapolations(octave_value &y, octave_value &z);

private:
  void begin();
  void call_operator();
  void ask_batch(double size);
  void adopt_answer();
  void go_complex();
  void check_answer(const callback &source, const octave_value &answer) const;
  octave_value &scratch_vector();

  job &m_job;
  layout m_layout;
  std::unique_ptr<ikm_solver, void (*)(ikm_solver *)> m_solver;
  const ikm_status *m_status = nullptr;
  callback::subscripts m_arguments;
  octave_value m_query, m_answer;
  octave_value m_spare; // for when T's result is not ours to overwrite
  double m_calls = 0;
  bool m_repeating = false;
};

} // namespace ikm

#endif
