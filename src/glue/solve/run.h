// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One run: the core's solver, and the calls of T that it asks for. Its points
// are packed; job::form turns them into the user's.

#ifndef IKM_GLUE_RUN_H
#define IKM_GLUE_RUN_H

#include <memory>
#include <vector>

#include "glue/host/generators.h"
#include "glue/host/last_error.h"
#include "glue/report/ending.h"
#include "glue/solve/job.h"

namespace ikm {

// A call of T that can be made now.
struct open_call {
  octave_value point; // packed
  double samples, iteration;
};

// Where a later call would take the run up.
struct resume_point {
  exact_state exact; // has a position and counts also without a snapshot
  double calls, samples;
  bool too_large = false; // for a snapshot
};

// The result, as far as bounds change what the core says of it.
struct bounded_result {
  double residual, estimate;
  bool outside; // the fixed point lies beyond them
};

class run {
public:
  run(octave::interpreter &interpreter, job &task);

  // Each of these makes one call, of which a batch needs several. An error at a
  // point that is only the solver's guess means that it lies outside the domain
  // of T, and refuses the query; but `accept` passes every error on.
  void call_operator();
  template <typename Source> void obtain(Source source);
  void accept(const octave_value &answer);

  // At most so many, the current one first, and all of one sample size.
  std::vector<open_call> open_calls(int most);
  // In the user's form. Calls at one point share its memory.
  Cell points_of(const std::vector<open_call> &calls) const;
  octave_value_list arguments(const open_call &call,
                              const octave_value &point) const;
  // Whether its answer is the one that is due. If not, it only counts.
  bool awaits(const open_call &call) const;
  void count_unused(const open_call &call);

  // Whether it matters if T draws random numbers in the coming call.
  bool watches_draws() const;
  void note_draws();
  // For the state: generators::mark of each generator that the run has drawn
  // from, and 0 for the others.
  RowVector generator_marks() const;

  // Whether the query is the same as the last.
  bool is_repeating() const { return m_repeating; }
  bool has_answer() const { return m_answered; }
  // Hands the answer to the core. False when the run is over.
  bool tell();
  // With an answer.
  void stop();
  bool is_stopping() const { return m_stopping; }

  ikm_solver *solver() const { return m_solver.get(); }
  const ikm_status &status() const { return *m_status; }
  const char *driver() const { return ikm_driver_name(m_solver.get()); }
  const layout &vectors() const { return m_layout; }
  // Whether it makes K steps, which a resumed run goes on with one for one.
  bool is_stepwise() const { return m_stepwise; }
  bool is_over() const { return m_status->outcome != IKM_RUNNING; }

  // Since the first call of ikm_solve.
  double calls() const { return m_job.past.calls + m_calls; }
  double samples() const { return m_job.past.samples + m_samples; }
  double updates() const { return m_job.past.offset + spent().updates; }
  double iteration() const {
    return m_job.past.offset + static_cast<double>(m_status->iteration);
  }
  // As the config's limits count, with the answer in hand.
  ikm_effort spent() const;

  // With an answer.
  bool at_new_iterate() const; // it is the first about its iterate
  bool was_refused() const { return !m_answer.is_defined(); }
  octave_value iterate() const;
  double residual_at_query() const;
  double exact_residual(const octave_value &point) const;

  // At any time.
  bool was_cut_short() const;
  resume_point where_to_resume() const;
  octave_value result_so_far() const;
  // Undefined for a run that has none.
  octave_value standard_error() const;
  Matrix covariance() const;
  bounded_result within_bounds() const;
  octave_value unprojected_result() const;
  const octave_value &last_clipped() const { return m_clipped; }
  const NDArray &clipped_residuals() const { return m_clipped_residuals; }

  // After the last tell.
  octave_value result() const { return visible(m_query); }
  facts summary() const;
  bool extrapolations(octave_value &y, octave_value &z);

private:
  void create();
  void begin();
  void take_up();
  void avoid_used_noise() const;
  double former_mark(std::size_t generator) const;
  void prepare();
  void refuse(const octave::execution_exception &error);
  void adopt_answer();
  void count_answer();
  void read_relaxation();
  bool is_updating() const;
  void go_complex();
  void check_answer(const char *source, const octave_value &answer) const;
  octave_value &scratch_vector();
  resume_point here(bool with_snapshot) const;
  double noise_in_result(const octave_value &raw) const;
  // A vector of the core's, as T and the user get it.
  octave_value visible(const octave_value &vector) const {
    return m_layout.narrowed(
        m_job.bounds ? m_job.bounds.project(m_layout, vector) : vector);
  }

  octave::interpreter &m_interpreter;
  job &m_job;
  layout m_layout;
  std::unique_ptr<ikm_solver, void (*)(ikm_solver *)> m_solver;
  const ikm_status *m_status = nullptr;
  callback::subscripts m_arguments;
  octave_value m_query, m_answer;
  octave_value m_spare; // for when T's result is not ours to overwrite
  double m_calls = 0, m_samples = 0;
  double m_batch_size = 0; // of the query; 0 until it is prepared
  bool m_stepwise = false, m_answered = false, m_repeating = false;
  bool m_stopping = false;

  // As this call of the solver found them, if its state will be kept.
  std::unique_ptr<generators> m_first_generators;
  bool m_watching = false;             // for draws from the generators
  std::unique_ptr<generators> m_watch; // from before the query's first call
  std::unique_ptr<last_error> m_last_error; // from before the first guess
  std::unique_ptr<octave::execution_exception> m_refusal; // of the last guess

  // A run that a limit or a stop has ended goes on from before its last tell.
  std::unique_ptr<resume_point> m_before_end;
  std::unique_ptr<generators>
      m_stop; // as they were when a run of steps stopped

  // The last query that lay outside the bounds, projected, and its residual.
  octave_value m_clipped;
  double m_clipped_residual = 0;
  NDArray m_clipped_residuals; // of each problem, in a separable run
};

// Ctrl-C is another exception, and stays pending meanwhile.
template <typename Source> void run::obtain(Source source) {
  if (m_batch_size == 0)
    prepare();
  m_answer = octave_value();
  const bool guess = m_status->speculative;
  if (guess && !m_last_error)
    m_last_error = std::make_unique<last_error>(m_interpreter);
  m_refusal.reset();
  try {
    m_answer = source();
    adopt_answer();
  } catch (const octave::execution_exception &error) {
    if (!guess)
      throw;
    refuse(error);
  }
  count_answer();
}

} // namespace ikm

#endif
