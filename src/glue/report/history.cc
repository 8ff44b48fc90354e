// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/report/history.h"

#include <algorithm>
#include <cstring>

namespace ikm {
namespace {

ColumnVector as_column(const std::vector<double> &values) {
  ColumnVector column(static_cast<octave_idx_type>(values.size()));
  std::copy(values.begin(), values.end(), column.fortran_vec());
  return column;
}

} // namespace

bool history::wants(double k) const {
  const std::vector<double> &listed = m_request.iterations;
  return m_request.wanted &&
         (listed.empty() ||
          std::binary_search(listed.begin(), listed.end(), k));
}

void history::add(double k, double calls, double residual,
                  const octave_value &iterate) {
  m_iterations.push_back(k);
  m_calls.push_back(calls);
  m_residuals.push_back(residual);
  if (m_request.iterates)
    m_iterates.push_back(iterate);
}

void history::recount(double k, double calls) {
  if (!m_iterations.empty() && m_iterations.back() == k)
    m_calls.back() = calls;
}

octave_value history::take_iterates(const octave_value &like) {
  const bool complex =
      std::any_of(m_iterates.begin(), m_iterates.end(),
                  [](const octave_value &x) { return x.iscomplex(); });
  const layout column(like.dims(), like.is_single_type(), complex);
  const layout table(
      dim_vector(like.numel(), static_cast<octave_idx_type>(m_iterates.size())),
      column.single(), complex);
  octave_value columns = table.allocate();
  char *target = static_cast<char *>(table.writable(columns));
  for (octave_value &iterate : m_iterates) {
    octave_quit();
    iterate = column.convert(iterate);
    std::memcpy(target, column.data(iterate), column.bytes());
    target += column.bytes();
    iterate = octave_value();
  }
  columns.maybe_mutate();
  return columns;
}

octave_scalar_map history::as_struct(const octave_value &like) {
  octave_scalar_map fields;
  fields.assign("iteration", as_column(m_iterations));
  fields.assign("funcCount", as_column(m_calls));
  fields.assign("residual", as_column(m_residuals));
  if (m_request.iterates)
    fields.assign("x", take_iterates(like));
  return fields;
}

} // namespace ikm
