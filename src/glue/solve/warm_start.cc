// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/warm_start.h"

#include <algorithm>

#include "glue/solve/state.h"

namespace ikm {
namespace {

// A chain of noisy runs passes on at most so many observations.
constexpr double most_earlier_observations = 400;

octave_scalar_map table_in(const octave_scalar_map &state, const char *name) {
  return state.isfield(name) ? state.getfield(name).scalar_map_value()
                             : octave_scalar_map();
}

octave_idx_type columns_in(const octave_scalar_map &table) {
  return table.isfield("ages") ? table.getfield("ages").numel() : 0;
}

octave_value part_of(const octave_value &matrix, const idx_vector &rows,
                     const idx_vector &columns) {
  if (matrix.iscomplex())
    return ComplexMatrix(matrix.complex_matrix_value().index(rows, columns));
  return Matrix(matrix.matrix_value().index(rows, columns));
}

octave_value side_by_side(const octave_value &left, const octave_value &right) {
  if (left.iscomplex() || right.iscomplex())
    return left.complex_matrix_value().append(right.complex_matrix_value());
  return left.matrix_value().append(right.matrix_value());
}

void keep_columns(octave_scalar_map &table, const idx_vector &columns) {
  for (auto field = table.begin(); field != table.end(); field++)
    table.contents(field) =
        part_of(table.contents(field), idx_vector::colon, columns);
}

void reorder_rows(octave_scalar_map &table, const idx_vector &order) {
  for (const char *name : {"steps", "changes", "points", "answers"})
    if (table.isfield(name))
      table.assign(name,
                   part_of(table.getfield(name), order, idx_vector::colon));
}

void make_older(octave_scalar_map &table) {
  if (columns_in(table) > 0)
    table.assign("ages", table.getfield("ages").matrix_value() + 1.0);
}

// Where each entry of `form` lies in the packed form of `old_x`. The two may
// have their fields in different orders.
idx_vector entry_order(const options &opts, const packing &form,
                       const octave_value &old_x, octave_idx_type count) {
  ColumnVector places(count);
  for (octave_idx_type i = 0; i < count; i++)
    places(i) = static_cast<double>(i + 1);
  const packing old_form(opts.who, "the x of WarmStart", old_x);
  return form
      .pack("invalid-option", "the x of WarmStart", old_form.unpack(places))
      .index_vector();
}

} // namespace

warm_start warm_start::resumed(const octave_scalar_map &state) {
  warm_start known;
  known.m_secants = table_in(state, "secants");
  known.m_observations = table_in(state, "earlier_observations");
  known.m_exact = real_number(state.getfield("exact_answers")) == 1;
  known.m_attracts = real_number(state.getfield("attracts")) == 1;
  return known;
}

warm_start warm_start::given(const options &opts, const packing &form,
                             const octave_value &start) {
  const octave_value &value = opts.value(opt_warm_start);
  if (!holds_state(value))
    opts.reject(opt_warm_start,
                "the fourth output of an earlier run, or [] for none");
  const octave_scalar_map state =
      read_state(opts.who, find_output(opts.who, value));
  const octave_value old_x = state.getfield("x");
  const octave_value packed =
      form.pack("invalid-option", "the x of WarmStart", old_x);
  if (!is_array_of_numbers(packed) || !same_shape(packed.dims(), start.dims()))
    opts.who.fail("invalid-option",
                  "WarmStart is from a run whose x was " + describe(old_x) +
                      ", but x1 is " + start.dims().str() +
                      "; give [] when the unknown changes its size");

  warm_start known = resumed(state);
  known.add_observations(state.getfield("observations"));
  for (octave_scalar_map *table : {&known.m_secants, &known.m_observations}) {
    make_older(*table);
    if (!form.plain())
      reorder_rows(*table, entry_order(opts, form, old_x, start.numel()));
  }
  return known;
}

void warm_start::add_observations(const octave_value &observations) {
  if (!observations.is_defined())
    return;
  octave_scalar_map table = observations.scalar_map_value();
  const octave_value weights = table.getfield("weights");
  table.assign("ages", Matrix(1, weights.columns(), 0.0));
  const double room =
      std::min(most_earlier_observations,
               most_copied_bytes / 4 / sizeof(double) /
                   static_cast<double>(table.getfield("points").rows()));
  const octave_idx_type count = columns_in(m_observations);
  const octave_idx_type kept =
      std::min(count, static_cast<octave_idx_type>(room) - weights.columns());
  if (kept > 0 && m_observations.getfield("weights").rows() == weights.rows()) {
    keep_columns(m_observations, idx_vector(count - kept, count));
    for (auto field = table.begin(); field != table.end(); field++)
      table.contents(field) = side_by_side(
          m_observations.getfield(table.key(field)), table.contents(field));
  }
  m_observations = table;
}

ikm_warm_start warm_start::for_core(const ikm_config &config) {
  m_lent.clear();
  // The core only reads them.
  const auto lend = [this](const octave_value &matrix, bool complex) {
    const layout shape(matrix.dims(), false, complex);
    m_lent.push_back(shape.convert(matrix));
    return static_cast<double *>(const_cast<void *>(shape.data(m_lent.back())));
  };
  // A real run has no use for complex data, until it turns complex itself.
  const auto usable = [&](const octave_scalar_map &table, const char *a,
                          const char *b) {
    return columns_in(table) > 0 &&
           (config.is_complex ||
            !(table.getfield(a).iscomplex() || table.getfield(b).iscomplex()));
  };
  ikm_warm_start warm{};
  warm.exact = m_exact;
  warm.attracts = m_attracts;
  warm.wanted = config.warm.wanted;
  if (usable(m_secants, "steps", "changes"))
    warm.secants = {static_cast<std::size_t>(columns_in(m_secants)),
                    lend(m_secants.getfield("steps"), config.is_complex),
                    lend(m_secants.getfield("changes"), config.is_complex),
                    lend(m_secants.getfield("ages"), false)};
  const auto problems =
      static_cast<octave_idx_type>(std::max<std::size_t>(config.problems, 1));
  if (usable(m_observations, "points", "answers") &&
      m_observations.getfield("weights").rows() == problems)
    warm.observations = {
        static_cast<std::size_t>(columns_in(m_observations)),
        lend(m_observations.getfield("points"), config.is_complex),
        lend(m_observations.getfield("answers"), config.is_complex),
        lend(m_observations.getfield("weights"), false),
        lend(m_observations.getfield("ages"), false)};
  return warm;
}

octave_value warm_start::earlier_observations() const {
  if (columns_in(m_observations) == 0)
    return {};
  const Matrix ages = m_observations.getfield("ages").matrix_value();
  const octave_idx_type count =
      std::find(ages.data(), ages.data() + ages.numel(), 0.0) - ages.data();
  if (count == 0)
    return {};
  octave_scalar_map earlier = m_observations;
  keep_columns(earlier, idx_vector(0, count));
  return earlier;
}

// T was called at the nearest point within the bounds, so that must not change.
octave_value observations_under(const octave_value &observations,
                                const box &before, const box &now) {
  octave_scalar_map table = observations.scalar_map_value();
  const Matrix points = table.getfield("points").matrix_value();
  const auto nearest = [&](const box &bounds, octave_idx_type i,
                           octave_idx_type j) {
    return bounds ? std::clamp(points(i, j), bounds.lower(i), bounds.upper(i))
                  : points(i, j);
  };
  Array<bool> valid(dim_vector(1, points.cols()), true);
  for (octave_idx_type j = 0; j < points.cols(); j++)
    for (octave_idx_type i = 0; i < points.rows(); i++)
      valid(j) = valid(j) && nearest(before, i, j) == nearest(now, i, j);
  keep_columns(table, idx_vector(valid));
  return table.getfield("weights").isempty() ? octave_value() : table;
}

} // namespace ikm
