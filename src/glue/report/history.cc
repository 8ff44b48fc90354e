// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/report/history.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ikm {
namespace {

const std::array<const char *, 5> column_names{
    {"iteration", "funcCount", "residual", "residualEstimate", "sigma"}};

} // namespace

history::history(const job &task) : m_job(task) {
  if (task.history.wanted && task.past.history.is_defined())
    take_over(task.past.history);
}

void history::take_over(const octave_value &earlier) {
  const auto require = [this](bool holds) {
    if (!holds)
      m_job.who.fail("damaged-state",
                     "output.history is not what this run would record; remove "
                     "that field to begin a new history");
  };
  require(earlier.isstruct() && earlier.numel() == 1);
  const octave_scalar_map fields = earlier.scalar_map_value();
  for (std::size_t i = 0; i < width; i++) {
    const octave_value value = fields.getfield(column_names.at(i));
    require(is_real_array(value));
    const NDArray numbers = value.array_value();
    m_columns.at(i).assign(numbers.data(), numbers.data() + numbers.numel());
    require(m_columns.at(i).size() == m_columns.front().size());
  }
  const std::vector<double> &ks = m_columns[iterations];
  // A release that did not record the procedures leaves them empty.
  m_procedures.assign(ks.size(), "");
  if (fields.isfield("procedure")) {
    const octave_value names = fields.getfield("procedure");
    require(names.iscellstr() &&
            static_cast<std::size_t>(names.numel()) == ks.size());
    const Cell cells = names.cell_value();
    m_procedures.assign(cells.data(), cells.data() + cells.numel());
  }
  m_inherited = static_cast<std::size_t>(
      std::count_if(ks.begin(), ks.end(),
                    [this](double k) { return k <= m_job.past.offset; }));
  // The call that measured a stopped run is not part of the run that goes on.
  if (m_job.past.place.answered && !ks.empty())
    m_columns[counts].back() =
        std::min(m_columns[counts].back(), m_job.past.calls);
  if (!m_job.history.iterates)
    return;

  const auto count = static_cast<octave_idx_type>(ks.size());
  octave_value points = fields.getfield("x");
  const bool plain = m_job.form.plain();
  require((plain ? is_array_of_numbers(points) : points.iscell()) &&
          points.dims() == dim_vector(plain ? m_job.start.numel() : 1, count));
  for (octave_idx_type i = 0; i < count; i++) {
    const octave_value point =
        points.index_op(ovl(octave_value::magic_colon_t, i + 1));
    m_iterates.push_back(plain ? point
                               : m_job.form.pack("damaged-state",
                                                 "a point in output.history.x",
                                                 point.cell_value()(0)));
  }
}

bool history::wants(double k) const {
  const std::vector<double> &listed = m_job.history.iterations;
  return m_job.history.wanted &&
         (listed.empty() ||
          std::binary_search(listed.begin(), listed.end(), k));
}

void history::add(double k, double calls, double residual,
                  const ikm_status &status, const char *procedure,
                  const octave_value &iterate) {
  const std::array<double, width> row{
      {k, calls, residual, status.residual_estimate, status.sigma}};
  for (std::size_t i = 0; i < width; i++)
    m_columns.at(i).push_back(row.at(i));
  m_procedures.push_back(
      m_names.try_emplace(procedure, procedure).first->second);
  if (m_job.history.iterates)
    m_iterates.push_back(iterate);
}

void history::recount(double k, double calls) {
  if (!m_columns[iterations].empty() && m_columns[iterations].back() == k)
    m_columns[counts].back() = calls;
}

// By the end it is known whether T is noisy, and the last answer is in.
void history::revise(double k, const ikm_status &status) {
  for (std::size_t i = m_inherited; i < m_columns[iterations].size(); i++) {
    double &sigma = m_columns[sigmas][i];
    double &estimate = m_columns[estimates][i];
    if (m_columns[iterations][i] == k || status.sigma == 0) {
      sigma = status.sigma;
      estimate = status.residual_estimate;
    } else if (sigma == 0 && status.sigma > 0) {
      sigma = estimate = NAN;
    }
    if (sigma == 0 || m_job.exact)
      estimate = m_columns[residuals][i];
  }
}

octave_value history::take_iterates() {
  const auto count = static_cast<octave_idx_type>(m_iterates.size());
  if (!m_job.form.plain()) {
    Cell points(1, count);
    for (octave_idx_type i = 0; i < count; i++) {
      points(i) = m_job.form.unpack(m_iterates[i]);
      m_iterates[i] = octave_value();
    }
    return points;
  }
  const bool complex =
      std::any_of(m_iterates.begin(), m_iterates.end(),
                  [](const octave_value &x) { return x.iscomplex(); });
  const octave_value &like = m_job.start;
  const layout one(like.dims(), like.is_single_type(), complex);
  const layout table(dim_vector(like.numel(), count), one.single(), complex);
  octave_value columns = table.allocate();
  char *target = static_cast<char *>(table.writable(columns));
  for (octave_value &iterate : m_iterates) {
    octave_quit();
    std::memcpy(target, one.data(one.convert(iterate)), one.bytes());
    target += one.bytes();
    iterate = octave_value();
  }
  columns.maybe_mutate();
  return columns;
}

octave_scalar_map history::as_struct(double k, const ikm_status &status) {
  revise(k, status);
  octave_scalar_map fields;
  for (std::size_t i = 0; i < width; i++) {
    const std::vector<double> &values = m_columns.at(i);
    NDArray numbers(dim_vector(static_cast<octave_idx_type>(values.size()), 1));
    std::copy(values.begin(), values.end(), numbers.fortran_vec());
    fields.assign(column_names.at(i), numbers);
  }
  Cell names(static_cast<octave_idx_type>(m_procedures.size()), 1);
  std::copy(m_procedures.begin(), m_procedures.end(), names.fortran_vec());
  fields.assign("procedure", names);
  if (m_job.history.iterates)
    fields.assign("x", take_iterates());
  return fields;
}

} // namespace ikm
