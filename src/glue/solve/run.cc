// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A vector is only written when nothing else refers to it. As a rule that holds
// for T's result, which then becomes the next query: the loop allocates and
// copies nothing, and whatever T has kept of its argument stays as it was.

#include "glue/solve/run.h"

#include <algorithm>
#include <cstring>

#include "glue/solve/portable.h"
#include "glue/solve/problem_answers.h"

static_assert(sizeof(ikm_blas_int) == sizeof(octave_f77_int_type),
              "IKM_BLAS_64 must match the integers of Octave's BLAS");

namespace ikm {

run::run(octave::interpreter &interpreter, job &task)
    : m_interpreter(interpreter), m_job(task),
      m_layout(task.start.dims(), task.config.single, task.config.is_complex),
      m_solver(nullptr, ikm_destroy),
      m_arguments(1, octave_value_list(1 + (task.config.samples > 0 ? 1 : 0) +
                                           (task.pass_iteration ? 1 : 0),
                                       octave_value())) {
  create();
  if (task.past.exists)
    take_up();
  else
    begin();
  if (task.T && task.past.calls > 0)
    avoid_used_noise();
  if (task.T && task.keeps_state)
    m_first_generators = std::make_unique<generators>();
}

void run::create() {
  m_job.config.length = m_layout.length();
  m_job.config.is_complex = m_layout.complex();
  m_job.config.typical = m_job.typical_sizes(m_layout.complex());
  m_job.config.warm = m_job.warm_start_for_core();
  m_solver.reset();
  m_solver.reset(ikm_create(&m_job.config));
  if (!m_solver)
    m_job.who.fail("out-of-memory",
                   "out of memory; use a smaller x1 or Memory");
  m_status = ikm_report(m_solver.get());
  m_stepwise = std::strcmp(driver(), "horizon") == 0;
  // A look at the generators costs as much as a few cheap calls of T.
  constexpr double short_horizon = 5;
  m_watching = m_job.config.noisy == IKM_DEFAULT &&
               (!m_stepwise || m_job.config.tolerance >= 0 ||
                m_job.reports_noise || m_job.horizon >= short_horizon);
  m_query = m_layout.allocate();
}

void run::begin() {
  const octave_value start = m_layout.convert(m_job.start);
  const bool has_previous = m_job.previous.is_defined();
  const octave_value previous =
      has_previous ? m_layout.convert(m_job.previous) : octave_value();
  ikm_start(m_solver.get(), m_layout.data(start),
            has_previous ? m_layout.data(previous) : nullptr,
            m_layout.writable(m_query));
}

void run::take_up() {
  const inheritance &past = m_job.past;
  void *query = m_layout.writable(m_query);
  if (!past.exact.driver.empty()) {
    if (!ikm_restore(solver(), past.exact.snapshot()))
      m_job.who.fail("out-of-memory",
                     "out of memory; free some, and resume again");
  } else if (past.observations.is_defined()) {
    recall_observations(m_job.who, solver(), m_layout, past,
                        m_layout.data(m_layout.convert(m_job.start)), query);
  } else {
    begin();
    if (past.fields.is_defined() && past.driver == driver())
      restore_fields(m_job.who, solver(), m_layout, past, query);
  }
  const position &place = past.place;
  if (!place.query.is_defined())
    return;
  std::memcpy(query, m_layout.data(m_layout.convert(place.query)),
              m_layout.bytes());
  if (is_over()) {
    ikm_reopen(solver(), query);
    return;
  }
  m_answered = place.answered;
  m_repeating = place.repeating;
  if (place.answer.is_defined())
    m_answer = m_layout.convert(place.answer);
  if (m_answered || m_repeating)
    read_relaxation();
}

void run::go_complex() {
  if (m_job.bounds)
    m_job.who.fail("invalid-result",
                   "T returned complex numbers, but bounds need a real x; "
                   "narrow the bounds to where T is real");
  m_layout = layout(m_layout.dims(), m_layout.single(), true);
  m_spare = octave_value();
  // Before any step, a fresh solver can also size its memory for the new
  // length.
  if (calls() == 0 && !(m_stepwise && m_job.past.exists)) {
    create();
    begin();
    return;
  }
  if (!ikm_turn_complex(m_solver.get(), m_job.typical_sizes(true)))
    m_job.who.fail("out-of-memory",
                   "out of memory when T turned complex; use a "
                   "smaller x1 or Memory");
  m_query = m_layout.convert(m_query);
}

void run::check_answer(const char *source, const octave_value &answer) const {
  const std::string name = source;
  const dim_vector &dims = m_layout.dims();
  if (!is_array_of_numbers(answer))
    m_job.who.fail("invalid-result",
                   name + " returned " +
                       (answer.is_string() ? "the string " : "") +
                       describe(answer) +
                       "; it must return a numeric array of the size of x1, " +
                       dims.str());
  if (same_shape(dims, answer.dims()))
    return;
  const dim_vector got = answer.dims();
  const bool broadcast = dims.isvector() && got.ndims() == 2 &&
                         got(0) == dims.numel() && got(1) == dims.numel();
  m_job.who.fail("wrong-size",
                 name + " returned a " + answer.dims().str() + " array for a " +
                     dims.str() + " argument; " +
                     (broadcast
                          ? "this is usually broadcasting of a row with a "
                            "column, so transpose x1 or a vector inside " +
                                name
                          : "it must return the size of x1"));
}

// Leaves the answer undefined when it refuses a speculative query.
void run::adopt_answer() {
  if (!m_job.form.plain()) {
    bool single = false;
    m_answer = m_job.form.pack("wrong-size", "T (x)", m_answer, &single);
    if (single || m_job.form.mixes_precisions())
      ikm_note_single_answers(m_solver.get());
  }
  if (m_layout.is_vector(m_answer))
    return;
  if (!is_array_of_numbers(m_answer) || m_answer.dims() != m_layout.dims())
    check_answer("T", m_answer);
  if (m_answer.iscomplex() && !m_layout.complex())
    m_answer.maybe_mutate();
  if (m_answer.iscomplex() && !m_layout.complex() && m_job.config.problems > 0)
    confine_complex_entries(m_job, calls() == 0, m_answer);
  if (m_answer.iscomplex() && !m_layout.complex()) {
    if (m_status->speculative) {
      m_answer = octave_value();
      return;
    }
    go_complex();
  }
  if (m_answer.is_single_type())
    ikm_note_single_answers(m_solver.get());
  m_answer = m_layout.convert(m_answer);
}

void run::call_operator() {
  obtain([this] {
    octave_quit();
    octave_value_list &arguments = m_arguments.front();
    arguments.xelem(0) = visible(m_query);
    if (!m_job.form.plain())
      arguments.xelem(0) = m_job.form.unpack(arguments.xelem(0));
    if (m_job.config.samples > 0)
      arguments.xelem(1) = m_status->samples;
    if (m_job.pass_iteration)
      arguments.xelem(arguments.length() - 1) = iteration();
    octave_value answer = m_job.T(m_arguments);
    arguments.xelem(0) = octave_value();
    return answer;
  });
}

void run::accept(const octave_value &answer) {
  if (m_batch_size == 0)
    prepare();
  m_answer = answer;
  adopt_answer();
  count_answer();
}

void run::refuse(const octave::execution_exception &error) {
  m_refusal = std::make_unique<octave::execution_exception>(error);
  m_last_error->restore();
  m_answer = octave_value();
}

// The answer if it is ours alone, and otherwise the spare.
octave_value &run::scratch_vector() {
  if (m_layout.writable(m_answer) != nullptr)
    return m_answer;
  if (m_layout.writable(m_spare) == nullptr)
    m_spare = m_layout.allocate();
  return m_spare;
}

// One refusal ends a batch.
void run::count_answer() {
  m_calls++;
  m_samples += m_status->samples;
  if (m_batch_size > 1) {
    const bool refused = was_refused();
    ikm_batch_add(solver(), m_layout.data(refused ? m_query : m_answer));
    if (!refused && ikm_batch_count(solver()) < m_batch_size)
      return;
    octave_value &mean = scratch_vector();
    ikm_batch_mean(solver(), m_layout.writable(mean));
    if (!refused && &mean != &m_answer)
      std::swap(m_answer, m_spare);
  }
  m_answered = true;
  if (m_watch && m_watch->have_moved())
    note_draws();
  m_watch.reset();
}

bool run::is_updating() const {
  return m_status->iteration >= 1 &&
         m_status->iteration != m_job.config.horizon && !m_status->remeasuring;
}

void run::read_relaxation() {
  // Step k of a Schedule forms the next query, so it reads entry k + 1.
  if (m_job.schedule_has_handles() && is_updating())
    m_job.evaluate_schedule(iteration() + 1);
  if (m_job.relaxation && is_updating())
    m_job.current_relaxation = m_job.opts.checked(
        opt_relaxation, m_job.relaxation(ovl(iteration())), iteration());
}

bool run::watches_draws() const {
  if (!m_watching || m_repeating)
    return m_watching;
  return m_stepwise ? m_status->iteration <= 1 : ikm_spent(solver()).calls == 0;
}

void run::note_draws() {
  ikm_note_random_draws(solver());
  m_watching = false;
}

void run::prepare() {
  const bool updating = is_updating();
  double size = updating ? m_job.batch_size : 1;
  if (updating && m_job.batch_function)
    size = m_job.opts.checked(
        opt_batch_size, m_job.batch_function(ovl(iteration())), iteration());
  if (!m_repeating)
    read_relaxation();
  if (m_job.T && watches_draws())
    m_watch = std::make_unique<generators>();
  m_batch_size = size;
}

std::vector<open_call> run::open_calls(int most) {
  if (m_batch_size == 0)
    prepare();
  const open_call current{visible(m_query), m_status->samples, iteration()};
  std::vector<open_call> calls{current};
  if (m_batch_size > 1) {
    const double missing = m_batch_size - ikm_batch_count(solver());
    calls.resize(static_cast<std::size_t>(std::clamp<double>(missing, 1, most)),
                 current);
    return calls;
  }
  const int ahead = std::min(most - 1, ikm_queries_ahead(solver()));
  for (int i = 0; i < ahead; i++) {
    octave_value point = m_layout.allocate();
    if (ikm_query_ahead(solver(), i, m_layout.writable(point)) !=
            current.samples &&
        m_job.config.samples > 0)
      break;
    calls.push_back(
        {visible(point), current.samples, current.iteration + i + 1});
  }
  return calls;
}

Cell run::points_of(const std::vector<open_call> &calls) const {
  Cell points(1, static_cast<octave_idx_type>(calls.size()));
  for (octave_idx_type i = 0; i < points.numel(); i++)
    points(i) = i > 0 && calls[i].point.is_copy_of(calls[i - 1].point)
                    ? points(i - 1)
                    : m_job.form.unpack(calls[i].point);
  return points;
}

octave_value_list run::arguments(const open_call &call,
                                 const octave_value &point) const {
  octave_value_list list = ovl(point);
  if (m_job.config.samples > 0)
    list.append(call.samples);
  if (m_job.pass_iteration)
    list.append(call.iteration);
  return list;
}

bool run::awaits(const open_call &call) const {
  return !is_over() && call.samples == m_status->samples &&
         std::memcmp(m_layout.data(m_layout.convert(call.point)),
                     m_layout.data(m_layout.convert(visible(m_query))),
                     m_layout.bytes()) == 0;
}

void run::count_unused(const open_call &call) {
  m_calls++;
  m_samples += call.samples;
}

// Stopping a run of steps may take one more call, to measure x. A resumed run
// counts that call but does not use it, so the generators are put back.
void run::stop() {
  if (m_stepwise) {
    m_before_end = std::make_unique<resume_point>(here(false));
    m_stop = std::make_unique<generators>();
  }
  m_stopping = true;
  ikm_stop(solver());
}

bool run::tell() {
  if (m_stop) {
    m_stop->rewind();
    m_before_end->calls = calls();
    m_before_end->samples = samples();
  }
  if (!m_stepwise) {
    m_before_end.reset();
    if (m_job.keeps_state && ikm_is_at_limit(solver()))
      m_before_end = std::make_unique<resume_point>(here(true));
  }
  if (m_job.bounds && !m_job.bounds.holds(m_layout, m_query)) {
    m_clipped = m_job.bounds.project(m_layout, m_query);
    m_clipped_residual = residual_at_query();
    if (m_job.config.problems > 0)
      m_clipped_residuals =
          was_refused()
              ? NDArray()
              : problem_distances(m_job, m_layout, m_clipped, m_answer);
  }
  const void *answer =
      m_answer.is_defined() ? m_layout.data(m_answer) : nullptr;
  octave_value &next = scratch_vector();
  const ikm_request request = ikm_tell(m_solver.get(), m_layout.data(m_query),
                                       answer, m_layout.writable(next));
  m_answered = false;
  m_batch_size = 0;
  m_repeating = request == IKM_ASK_AGAIN;
  if (!m_repeating)
    std::swap(m_query, next);
  if (m_refusal && m_status->outcome == IKM_NOT_FINITE)
    throw octave::execution_exception(*m_refusal);
  return request != IKM_DONE;
}

} // namespace ikm
