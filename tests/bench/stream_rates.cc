// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <algorithm>
#include <chrono>
#include <vector>

#include <octave/oct.h>

#include "../../src/core/ikm.h"

namespace {

template <typename Work> double seconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
      .count();
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

void triad(double *a, const double *b, const double *c, octave_idx_type n) {
#pragma omp parallel for simd
  for (octave_idx_type i = 0; i < n; i++)
    a[i] = b[i] + 3 * c[i];
}

} // namespace

DEFUN_DLD(stream_rates, args, ,
          "[pass, triad] = stream_rates (n): bytes a second of the iKM pass, "
          "which reads three arrays and writes two, and of STREAM's triad on "
          "all cores, which reads two and writes one") {
  const octave_idx_type n = args(0).idx_type_value();
  const auto length = static_cast<std::size_t>(n);
  std::vector<double> a(length, 1);
  std::vector<double> b(length, 2);
  std::vector<double> c(length, 3);

  ikm_config config{};
  config.method = ikm_methods()[0]; // iKM
  config.length = length;
  config.horizon = 1000000;
  config.tolerance = config.tuning = IKM_DEFAULT;
  ikm_solver *solver = ikm_create(&config);
  if (solver == nullptr)
    error("stream_rates: out of memory");
  ikm_start(solver, c.data(), nullptr, a.data());

  // In runs of each, so that neither finds the cache as the other left it.
  std::vector<double> passes;
  std::vector<double> triads;
  for (int i = 0; i < 120; i++) {
    if (i / 10 % 2 == 0)
      passes.push_back(
          seconds([&] { ikm_tell(solver, a.data(), b.data(), b.data()); }));
    else
      triads.push_back(
          seconds([&] { triad(a.data(), b.data(), c.data(), n); }));
  }
  ikm_destroy(solver);
  const auto bytes = static_cast<double>(length * sizeof(double));
  return ovl(5 * bytes / median(passes), 3 * bytes / median(triads));
}
