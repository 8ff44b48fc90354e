// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/problem_answers.h"

#include <cmath>
#include <cstring>

#include "glue/host/memory.h"

namespace ikm {

NDArray problem_distances(const job &task, const layout &vectors,
                          const octave_value &a, const octave_value &b) {
  const std::size_t width = vectors.length() / task.config.problems;
  const std::size_t bytes = vectors.bytes() / task.config.problems;
  const auto *from = static_cast<const char *>(vectors.data(a));
  const auto *to = static_cast<const char *>(vectors.data(b));
  NDArray distances(
      dim_vector(static_cast<octave_idx_type>(task.config.problems), 1), 0);
  double *distance = distances.fortran_vec();
  for (std::size_t i = 0; i < task.config.problems; i++)
    if (std::memcmp(from + i * bytes, to + i * bytes, bytes) != 0)
      distance[i] = ikm_distance(from + i * bytes, to + i * bytes, width,
                                 vectors.single());
  return distances;
}

void confine_complex_entries(const job &task, bool is_first,
                             octave_value &answer) {
  const ComplexNDArray entries = answer.complex_array_value();
  NDArray reals(entries.dims());
  octave_idx_type complex_count = 0;
  for (octave_idx_type i = 0; i < entries.numel(); i++) {
    const bool is_real = entries(i).imag() == 0;
    reals.xelem(i) = is_real ? entries(i).real() : NAN;
    complex_count += is_real ? 0 : 1;
  }
  if (!is_first || task.bounds || 2 * complex_count <= entries.numel()) {
    answer = answer.is_single_type() ? octave_value(FloatNDArray(reals))
                                     : octave_value(reals);
    return;
  }
  ikm_config config = task.config;
  config.length *= 2;
  config.is_complex = true;
  require_memory(task.who, ikm_workspace_bytes(&config),
                 "Separable with a complex T",
                 "solve fewer problems at a time");
}

} // namespace ikm
