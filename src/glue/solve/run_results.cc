// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Reads the iterate, the result and its errors from a run, both while the run
// goes on and after it has ended.

#include <cmath>

#include "glue/host/memory.h"
#include "glue/solve/problems.h"
#include "glue/solve/run.h"

namespace ikm {

bool run::at_new_iterate() const {
  return !m_repeating && !m_status->remeasuring && m_status->iteration > 0;
}

octave_value run::iterate() const {
  if (!ikm_iterate_differs(m_solver.get()))
    return visible(m_query);
  octave_value iterate = m_layout.allocate();
  ikm_iterate(m_solver.get(), m_layout.data(m_query),
              m_layout.writable(iterate));
  return visible(iterate);
}

double run::residual_at_query() const {
  if (!m_answer.is_defined())
    return NAN;
  const octave_value point = m_job.bounds.project(m_layout, m_query);
  return ikm_distance(m_layout.data(point), m_layout.data(m_answer),
                      m_layout.length(), m_layout.single());
}

double run::exact_residual(const octave_value &point) const {
  const octave_value image = m_job.form.pack(
      "wrong-size", "Exact (x)", m_job.exact(ovl(m_job.form.unpack(point))));
  check_answer("Exact", image);
  const layout common(m_layout.dims(),
                      m_layout.single() && image.is_single_type(),
                      point.iscomplex() || image.iscomplex());
  const octave_value a = common.convert(point);
  const octave_value b = common.convert(image);
  return ikm_distance(common.data(a), common.data(b), common.length(),
                      common.single());
}

ikm_effort run::spent() const {
  ikm_effort effort = ikm_spent(solver());
  if (m_answered) {
    effort.calls++;
    effort.samples += m_status->samples;
  }
  return effort;
}

// Under noise, failures in a row are as a rule those of jobs, and will pass.
bool run::was_cut_short() const {
  return !is_over() || m_status->outcome == IKM_STOPPED ||
         (m_status->outcome == IKM_NOT_FINITE && ikm_can_reopen(solver()));
}

resume_point run::here(bool with_snapshot) const {
  resume_point point{{}, calls(), samples()};
  exact_state &exact = point.exact;
  exact.place = {m_query, m_answered ? m_answer : octave_value(), m_answered,
                 m_repeating};
  exact.spent = spent();
  point.too_large = with_snapshot && !m_job.keeps_history &&
                    ikm_reserved_bytes(solver()) > most_copied_bytes;
  if (!with_snapshot || point.too_large)
    return point;
  const std::size_t words =
      ikm_take_snapshot(solver(), nullptr) / sizeof(uint32_t);
  exact.words = unfilled_array<octave_uint32>(
      dim_vector(static_cast<octave_idx_type>(words), 1));
  ikm_take_snapshot(solver(), exact.words.fortran_vec());
  exact.driver = driver();
  return point;
}

resume_point run::where_to_resume() const {
  const ikm_outcome outcome = m_status->outcome;
  const bool at_limit = outcome == IKM_STOPPED || outcome == IKM_COMPLETED ||
                        outcome == IKM_OUT_OF_BUDGET;
  if (m_before_end && (m_stepwise || at_limit))
    return *m_before_end;
  return here(!m_stepwise && (!is_over() || ikm_can_reopen(solver())));
}

octave_value run::result_so_far() const {
  octave_value point = m_layout.allocate();
  ikm_result_so_far(m_solver.get(), m_layout.data(m_query),
                    m_layout.writable(point));
  return visible(point);
}

octave_value run::standard_error() const {
  if (!ikm_has_standard_error(m_solver.get()))
    return {};
  octave_value errors = m_layout.allocate();
  ikm_standard_error(m_solver.get(), m_layout.writable(errors));
  // A complex entry has the errors of its two parts.
  return errors.abs();
}

Matrix run::covariance() const {
  const auto length = static_cast<octave_idx_type>(m_layout.length());
  if (!ikm_has_standard_error(m_solver.get()) || length > IKM_MAX_COVARIANCE)
    return {};
  Matrix entries(length, length);
  ikm_covariance(m_solver.get(), entries.fortran_vec());
  return entries;
}

bool run::extrapolations(octave_value &y, octave_value &z) {
  std::swap(y, scratch_vector());
  z = m_layout.allocate();
  if (!ikm_extrapolations(m_solver.get(), m_layout.data(m_query),
                          m_layout.writable(y), m_layout.writable(z)))
    return false;
  y = visible(y);
  z = visible(z);
  return true;
}

facts run::summary() const {
  const bool has_exact = static_cast<bool>(m_job.exact);
  return {m_job.config,
          *m_status,
          driver(),
          has_exact ? exact_residual(result()) : within_bounds().residual,
          has_exact,
          calls(),
          m_job.bare_call,
          count_problems(m_job, *this)};
}

} // namespace ikm
