// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A vector is only written when nothing else refers to it. As a rule that holds
// for T's result, which then becomes the next query: the loop allocates and
// copies nothing, and whatever T has kept of its argument stays as it was.

#include "glue/solve/run.h"

#include "glue/solve/state.h"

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
  begin();
  if (task.past.fields.is_defined() &&
      ikm_can_resume(&task.config, task.past.driver.c_str()))
    take_up();
}

void run::begin() {
  m_job.config.length = m_layout.length();
  m_job.config.is_complex = m_layout.complex();
  m_job.config.typical = m_job.typical_sizes(m_layout.complex());
  m_solver.reset();
  m_solver.reset(ikm_create(&m_job.config));
  if (!m_solver)
    m_job.who.fail("out-of-memory",
                   "out of memory; use a smaller x1 or Memory");
  m_status = ikm_report(m_solver.get());
  // A look at the generators costs as much as a few cheap calls of T.
  constexpr double short_horizon = 5;
  m_watching = !is_stepwise() || m_job.config.tolerance >= 0 ||
               m_job.reports_noise || m_job.horizon >= short_horizon;
  m_watching = m_watching && m_job.config.noisy == IKM_DEFAULT;
  const octave_value start = m_layout.convert(m_job.start);
  const bool has_previous = m_job.previous.is_defined();
  const octave_value previous =
      has_previous ? m_layout.convert(m_job.previous) : octave_value();
  m_query = m_layout.allocate();
  ikm_start(m_solver.get(), m_layout.data(start),
            has_previous ? m_layout.data(previous) : nullptr,
            m_layout.writable(m_query));
}

void run::take_up() {
  const inheritance &past = m_job.past;
  restore_solver(m_job.who, m_solver.get(), m_layout, past,
                 m_layout.writable(m_query));
  if (past.query.is_defined())
    m_query = m_layout.convert(past.query);
  m_answered = past.answer.is_defined();
  if (m_answered) {
    m_answer = m_layout.convert(past.answer);
    read_relaxation();
  }
}

void run::go_complex() {
  m_layout = layout(m_layout.dims(), m_layout.single(), true);
  m_spare = octave_value();
  // Before any step, a fresh solver can also size its memory for the new
  // length.
  if (m_calls == 0 && !m_job.past.exists) {
    begin();
    return;
  }
  if (!ikm_turn_complex(m_solver.get(), m_job.typical_sizes(true)))
    m_job.who.fail("out-of-memory",
                   "out of memory when T turned complex; use a "
                   "smaller x1 or Memory");
  m_query = m_layout.convert(m_query);
}

void run::check_answer(const callback &source,
                       const octave_value &answer) const {
  const std::string name = source.role();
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
    check_answer(m_job.T, m_answer);
  if (m_answer.iscomplex() && !m_layout.complex())
    m_answer.maybe_mutate();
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
  octave_quit();
  octave_value_list &arguments = m_arguments.front();
  m_answer = octave_value();
  arguments.xelem(0) = m_layout.narrowed(m_query);
  if (!m_job.form.plain())
    arguments.xelem(0) = m_job.form.unpack(arguments.xelem(0));
  if (m_job.config.samples > 0)
    arguments.xelem(1) = m_status->samples;
  if (m_job.pass_iteration)
    arguments.xelem(arguments.length() - 1) = iteration();
  m_answer = m_job.T(m_arguments);
  arguments.xelem(0) = octave_value();
  adopt_answer();
  m_calls++;
}

// An error at a point that is only the solver's guess means that it lies
// outside the domain of T. Ctrl-C is another exception, and stays pending
// meanwhile.
void run::try_guess() {
  if (!m_last_error)
    m_last_error = std::make_unique<last_error>(m_interpreter);
  try {
    call_operator();
    m_refusal.reset();
  } catch (const octave::execution_exception &error) {
    m_refusal = std::make_unique<octave::execution_exception>(error);
    m_last_error->restore();
    m_answer = octave_value();
    m_calls++;
  }
}

// The answer if it is ours alone, and otherwise the spare.
octave_value &run::scratch_vector() {
  if (m_layout.writable(m_answer) != nullptr)
    return m_answer;
  if (m_layout.writable(m_spare) == nullptr)
    m_spare = m_layout.allocate();
  return m_spare;
}

void run::ask_batch(double size) {
  bool refused = false;
  for (int64_t i = 0; i < static_cast<int64_t>(size) && !refused; i++) {
    ask_once();
    refused = !m_answer.is_defined();
    ikm_batch_add(m_solver.get(), m_layout.data(refused ? m_query : m_answer));
  }
  octave_value &mean = scratch_vector();
  ikm_batch_mean(m_solver.get(), m_layout.writable(mean));
  if (!refused && &mean != &m_answer)
    std::swap(m_answer, m_spare);
}

bool run::is_updating() const {
  return m_status->iteration >= 1 &&
         m_status->iteration != m_job.config.horizon && !m_status->remeasuring;
}

void run::read_relaxation() {
  if (m_job.relaxation && is_updating())
    m_job.current_relaxation = m_job.opts.checked(
        opt_relaxation, m_job.relaxation(ovl(iteration())), iteration());
}

void run::ask() {
  const bool updating = is_updating();
  double size = updating ? m_job.batch_size : 1;
  if (updating && m_job.batch_function)
    size = m_job.opts.checked(
        opt_batch_size, m_job.batch_function(ovl(iteration())), iteration());
  if (!m_repeating)
    read_relaxation();

  std::unique_ptr<generators> watch;
  if ((m_calls == 0 || m_repeating) && m_watching)
    watch = std::make_unique<generators>();
  if (size > 1)
    ask_batch(size);
  else
    ask_once();
  m_answered = true;
  if (watch && watch->have_moved()) {
    ikm_note_random_draws(m_solver.get());
    m_watching = false;
  }
}

// Stopping may take one more call, to measure x. A resumed run leaves that out,
// so the generators are put back to where it will need them.
void run::stop() {
  if (is_stepwise())
    m_stop = std::make_unique<stopping>(stopping{place(), generators()});
  ikm_stop(m_solver.get());
}

bool run::tell() {
  if (m_stop)
    m_stop->positions.rewind();
  const void *answer =
      m_answer.is_defined() ? m_layout.data(m_answer) : nullptr;
  m_samples += m_status->samples;
  octave_value &next = scratch_vector();
  const ikm_request request = ikm_tell(m_solver.get(), m_layout.data(m_query),
                                       answer, m_layout.writable(next));
  m_answered = false;
  m_repeating = request == IKM_ASK_AGAIN;
  if (!m_repeating)
    std::swap(m_query, next);
  if (request == IKM_DONE && answer == nullptr && m_refusal &&
      m_status->outcome == IKM_NOT_FINITE)
    throw octave::execution_exception(*m_refusal);
  return request != IKM_DONE;
}

} // namespace ikm
