// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What can be read off a run, while it goes on and after it.

#include <cmath>
#include <cstring>

#include "glue/solve/run.h"

namespace ikm {

bool run::at_new_iterate() const {
  return !m_repeating && !m_status->remeasuring && m_status->iteration > 0;
}

octave_value run::iterate() const {
  if (!ikm_iterate_differs(m_solver.get()))
    return m_layout.narrowed(m_query);
  octave_value iterate = m_layout.allocate();
  ikm_iterate(m_solver.get(), m_layout.data(m_query),
              m_layout.writable(iterate));
  return m_layout.narrowed(iterate);
}

double run::residual_at_query() const {
  if (!m_answer.is_defined())
    return NAN;
  return ikm_distance(m_layout.data(m_query), m_layout.data(m_answer),
                      m_layout.length(), m_layout.single());
}

double run::exact_residual(const octave_value &point) const {
  const octave_value image = m_job.form.pack(
      "wrong-size", "Exact (x)", m_job.exact(ovl(m_job.form.unpack(point))));
  check_answer(m_job.exact, image);
  const layout common(m_layout.dims(),
                      m_layout.single() && image.is_single_type(),
                      point.iscomplex() || image.iscomplex());
  const octave_value a = common.convert(point);
  const octave_value b = common.convert(image);
  return ikm_distance(common.data(a), common.data(b), common.length(),
                      common.single());
}

bool run::is_stepwise() const { return std::strcmp(driver(), "horizon") == 0; }

bool run::was_cut_short() const {
  return m_status->outcome == IKM_RUNNING || m_status->outcome == IKM_STOPPED;
}

checkpoint run::place() const {
  if (m_stop)
    return m_stop->place;
  return {m_query, m_answered ? m_answer : octave_value(), calls()};
}

octave_value run::result_so_far() const {
  octave_value point = m_layout.allocate();
  ikm_result_so_far(m_solver.get(), m_layout.data(m_query),
                    m_layout.writable(point));
  return m_layout.narrowed(point);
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
  y = m_layout.narrowed(y);
  z = m_layout.narrowed(z);
  return true;
}

facts run::summary() const {
  const bool has_exact = static_cast<bool>(m_job.exact);
  return {
      m_job.config,   *m_status,
      driver(),       has_exact ? exact_residual(result()) : m_status->residual,
      has_exact,      calls(),
      m_job.bare_call};
}

} // namespace ikm
