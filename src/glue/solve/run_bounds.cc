// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// With bounds, the user gets the core's result projected onto them. This file
// finds the residual there, and whether the fixed point lies beyond them.

#include <cfloat>
#include <cmath>

#include "glue/solve/problems.h"
#include "glue/solve/run.h"

namespace ikm {

// How far noise may have put the core's result outside the bounds.
double run::noise_in_result(const octave_value &raw) const {
  const octave_value errors = standard_error();
  if (!errors.is_defined())
    return std::isnan(m_status->sigma)
               ? m_status->residual
               : std::fmax(m_status->sigma, m_status->residual_estimate);
  const NDArray entries = raw.array_value();
  const NDArray bars = errors.array_value();
  double level = 0;
  for (octave_idx_type i = 0; i < entries.numel(); i++)
    if (entries(i) < m_job.bounds.lower(i) ||
        entries(i) > m_job.bounds.upper(i))
      level = std::hypot(level, bars(i));
  return std::isnan(level)
             ? std::fmax(m_status->sigma, m_status->residual_estimate)
             : level;
}

octave_value run::unprojected_result() const {
  if (is_over())
    return m_query;
  octave_value raw = m_layout.allocate();
  ikm_result_so_far(solver(), m_layout.data(m_query), m_layout.writable(raw));
  return raw;
}

bounded_result run::within_bounds() const {
  // A separable run judges the bounds for each problem, and not for the whole.
  if (m_job.config.problems > 0) {
    const double residual = whole_residual(m_job, *this);
    return {residual, residual, false};
  }
  const ikm_status &status = *m_status;
  const bool exact = status.sigma == 0;
  const double own =
      is_over() ? status.residual : ikm_residual_so_far(solver());
  bounded_result result{own, exact ? own : status.residual_estimate, false};
  if (!m_job.bounds)
    return result;
  const octave_value raw = unprojected_result();
  const octave_value x = m_job.bounds.project(m_layout, raw);
  const auto from_x = [&](const octave_value &vector) {
    return ikm_distance(m_layout.data(x), m_layout.data(vector),
                        m_layout.length(), m_layout.single());
  };
  const double gap = from_x(raw);
  if (gap == 0)
    return result;

  const bool measured =
      (exact || m_stepwise) && m_clipped.is_defined() && from_x(m_clipped) == 0;
  result.residual = measured ? m_clipped_residual
                    : exact  ? gap + own
                             : std::hypot(gap, own);
  result.estimate = exact ? result.residual : std::hypot(gap, result.estimate);
  const ikm_config &config = m_job.config;
  const double tolerance =
      config.tolerance >= 0 ? config.tolerance : config.tolerance_x;
  const double excess = exact ? result.residual : gap;
  // A fixed point on a bound is found only as well as any other.
  const double size = from_x(m_layout.convert(NDArray(m_layout.dims(), 0)));
  const double blur =
      exact ? 10 * std::fmax(own, status.tolerance) +
                  100 * (m_layout.single() ? FLT_EPSILON : DBL_EPSILON) * size
            : 3 * noise_in_result(raw);
  result.outside = excess > blur || (status.outcome == IKM_CONVERGED &&
                                     tolerance >= 0 && excess > tolerance);
  return result;
}

} // namespace ikm
