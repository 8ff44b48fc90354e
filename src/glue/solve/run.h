// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One run: the core's solver, and the calls of T that it asks for. Its points
// are packed; job::form turns them into the user's.

#ifndef IKM_GLUE_RUN_H
#define IKM_GLUE_RUN_H

#include <algorithm>
#include <memory>

#include "glue/host/generators.h"
#include "glue/host/last_error.h"
#include "glue/report/ending.h"
#include "glue/solve/job.h"

namespace ikm {

// Where a run stands between two steps.
struct checkpoint {
  octave_value query, answer; // the answer is undefined until T has given it
  double calls;
};

class run {
public:
  run(octave::interpreter &interpreter, job &task);

  // Calls T at the query, as often as the batch needs.
  void ask();
  bool has_answer() const { return m_answered; }
  // Hands the answer to the core. False when the run is over.
  bool tell();
  // Between ask and tell.
  void stop();

  const ikm_status &status() const { return *m_status; }
  const char *driver() const { return ikm_driver_name(m_solver.get()); }
  const layout &vectors() const { return m_layout; }
  // Whether it makes K steps, which a resumed run goes on with one for one.
  bool is_stepwise() const;

  // Since this call began, and since the first one did.
  double own_calls() const { return m_calls; }
  double own_updates() const {
    return std::max(static_cast<double>(m_status->iteration) - 1, 0.0);
  }
  double calls() const { return m_job.past.calls + m_calls; }
  double samples() const { return m_samples; }
  double updates() const { return m_job.past.iterations + own_updates(); }
  double iteration() const {
    return m_job.past.iterations + static_cast<double>(m_status->iteration);
  }

  // Between ask and tell.
  bool at_new_iterate() const; // the ask was the first about its iterate
  bool was_refused() const { return !m_answer.is_defined(); }
  octave_value iterate() const;
  double residual_at_query() const;
  double exact_residual(const octave_value &point) const;

  // At any time.
  bool was_cut_short() const;
  checkpoint place() const;
  octave_value result_so_far() const;
  // Undefined for a run that has none.
  octave_value standard_error() const;
  Matrix covariance() const;
  void list_state(ikm_state &state) const {
    ikm_list_state(m_solver.get(), &state);
  }

  // After the last tell.
  octave_value result() const { return m_layout.narrowed(m_query); }
  facts summary() const;
  bool extrapolations(octave_value &y, octave_value &z);

private:
  void begin();
  void take_up();
  void call_operator();
  void try_guess();
  void ask_once() { m_status->speculative ? try_guess() : call_operator(); }
  void ask_batch(double size);
  void read_relaxation();
  bool is_updating() const;
  void adopt_answer();
  void go_complex();
  void check_answer(const callback &source, const octave_value &answer) const;
  octave_value &scratch_vector();

  octave::interpreter &m_interpreter;
  job &m_job;
  layout m_layout;
  std::unique_ptr<ikm_solver, void (*)(ikm_solver *)> m_solver;
  const ikm_status *m_status = nullptr;
  callback::subscripts m_arguments;
  octave_value m_query, m_answer;
  octave_value m_spare; // for when T's result is not ours to overwrite
  double m_calls = 0, m_samples = 0;
  bool m_answered = false, m_repeating = false;
  bool m_watching = false;                  // for draws from the generators
  std::unique_ptr<last_error> m_last_error; // from before the first guess
  std::unique_ptr<octave::execution_exception> m_refusal; // of the last guess

  struct stopping {
    checkpoint place;
    generators positions;
  };
  std::unique_ptr<stopping> m_stop;
};

} // namespace ikm

#endif
