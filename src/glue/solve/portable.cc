// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/portable.h"

#include <algorithm>
#include <cstring>
#include <vector>

#include "glue/solve/state.h"

namespace ikm {
namespace {

bool is_array_field(const ikm_field &field) {
  return field.kind == IKM_FIELD_TABLE || field.kind == IKM_FIELD_VECTOR ||
         field.kind == IKM_FIELD_WIDE;
}

layout layout_of(const ikm_field &field, const layout &vectors) {
  if (field.kind == IKM_FIELD_TABLE)
    return {dim_vector(1, static_cast<octave_idx_type>(field.count)), false,
            false};
  return {vectors.dims(), vectors.single() && field.kind == IKM_FIELD_VECTOR,
          vectors.complex()};
}

octave_scalar_map solver_fields(ikm_solver *solver, const layout &vectors) {
  ikm_state listed;
  ikm_list_state(solver, &listed);
  octave_scalar_map fields;
  for (std::size_t i = 0; i < listed.count; i++) {
    const ikm_field &field = listed.fields[i];
    if (!is_array_field(field)) {
      fields.assign(field.name, ikm_get_scalar(&field));
      continue;
    }
    const layout shape = layout_of(field, vectors);
    octave_value copy = shape.allocate();
    std::memcpy(shape.writable(copy), field.address, shape.bytes());
    fields.assign(field.name, shape.narrowed(copy));
  }
  return fields;
}

void restore_field(caller who, const ikm_field &field, const layout &vectors,
                   const octave_value &value) {
  const layout shape = layout_of(field, vectors);
  const bool fits = is_array_field(field)
                        ? is_array_of_numbers(value) &&
                              value.dims() == shape.dims() &&
                              (shape.complex() || !value.iscomplex())
                        : is_real_array(value) && value.numel() == 1 &&
                              ikm_set_scalar(&field, real_number(value));
  if (!fits)
    reject_damaged(who, std::string(field.name) + " is missing or wrong");
  if (is_array_field(field))
    std::memcpy(field.address, shape.data(shape.convert(value)), shape.bytes());
}

layout columns_of(const layout &vectors, octave_idx_type count) {
  return {dim_vector(vectors.dims().numel(), count), false, vectors.complex()};
}

// Undefined if the run holds none.
octave_value secants(const ikm_solver *solver, const layout &vectors) {
  const std::size_t count = ikm_secants_of(solver, nullptr);
  if (count == 0)
    return {};
  const layout table = columns_of(vectors, static_cast<octave_idx_type>(count));
  octave_value steps = table.allocate();
  octave_value changes = table.allocate();
  NDArray ages(dim_vector(1, table.dims()(1)));
  const ikm_secants room{count, static_cast<double *>(table.writable(steps)),
                         static_cast<double *>(table.writable(changes)),
                         ages.fortran_vec()};
  ikm_secants_of(solver, &room);
  octave_scalar_map held;
  held.assign("steps", table.narrowed(steps));
  held.assign("changes", table.narrowed(changes));
  held.assign("ages", ages);
  return held;
}

// Undefined if the run holds none.
octave_value observations(const ikm_solver *solver, const layout &vectors,
                          std::size_t problems) {
  if (!ikm_has_standard_error(solver))
    return {};
  std::vector<double> work(2 * vectors.length());
  constexpr double fewest = 4;
  const double room =
      most_copied_bytes / 2 / static_cast<double>(work.size() * sizeof(double));
  std::size_t count = ikm_count_observations(solver, work.data());
  if (problems == 0)
    count = std::min(count, static_cast<std::size_t>(std::max(room, fewest)));
  if (count == 0)
    return {};
  const layout table = columns_of(vectors, static_cast<octave_idx_type>(count));
  octave_value points = table.allocate();
  octave_value answers = table.allocate();
  NDArray weights(dim_vector(
      std::max<octave_idx_type>(static_cast<octave_idx_type>(problems), 1),
      table.dims()(1)));
  ikm_observations_of(solver,
                      {count, static_cast<double *>(table.writable(points)),
                       static_cast<double *>(table.writable(answers)),
                       weights.fortran_vec(), nullptr},
                      work.data());
  octave_scalar_map held;
  held.assign("points", table.narrowed(points));
  held.assign("answers", table.narrowed(answers));
  held.assign("weights", weights);
  return held;
}

} // namespace

void add_portable_part(octave_scalar_map &state, ikm_solver *solver,
                       const layout &vectors, const ikm_config &config) {
  const octave_scalar_map fields = solver_fields(solver, vectors);
  if (fields.nfields() > 0)
    state.assign("solver", fields);
  const octave_value slopes = secants(solver, vectors);
  if (slopes.is_defined())
    state.assign("secants", slopes);
  const octave_value held = observations(solver, vectors, config.problems);
  if (held.is_defined())
    state.assign("observations", held);
}

// A number or table that an earlier release did not list stays as it starts.
void restore_fields(caller who, ikm_solver *solver, const layout &vectors,
                    const inheritance &past, void *query) {
  const octave_scalar_map stored = past.fields.scalar_map_value();
  for (const bool arrays : {false, true}) {
    ikm_state listed;
    ikm_list_state(solver, &listed);
    for (std::size_t i = 0; i < listed.count; i++) {
      const ikm_field &field = listed.fields[i];
      const bool needed =
          field.kind == IKM_FIELD_VECTOR || field.kind == IKM_FIELD_WIDE;
      if ((arrays || !is_array_field(field)) &&
          (needed || stored.isfield(field.name)))
        restore_field(who, field, vectors, stored.getfield(field.name));
    }
  }
  if (!ikm_resume(solver, query))
    reject_damaged(who, "its numbers do not fit together");
}

void recall_observations(caller who, ikm_solver *solver, const layout &vectors,
                         const inheritance &past, const void *x, void *query) {
  const octave_scalar_map held = past.observations.scalar_map_value();
  const NDArray weights = held.getfield("weights").array_value();
  const layout table = columns_of(vectors, weights.numel());
  const octave_value points = table.convert(held.getfield("points"));
  const octave_value answers = table.convert(held.getfield("answers"));
  // The core only reads them.
  const auto numbers = [](const void *data) {
    return static_cast<double *>(const_cast<void *>(data));
  };
  if (!ikm_recall(solver, x,
                  {static_cast<std::size_t>(weights.numel()),
                   numbers(table.data(points)), numbers(table.data(answers)),
                   numbers(weights.data()), nullptr},
                  past.sigma, past.first_residual, query))
    who.fail("out-of-memory", "out of memory; free some, and resume again");
}

} // namespace ikm
