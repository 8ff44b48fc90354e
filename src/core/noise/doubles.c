// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/doubles.h"
#include "vector/wide.h"

#include <float.h>
#include <string.h>

enum { PARTIAL_SUMS = 8 };

double *ikm_doubles_at(const ikm_space *space, ikm_vector matrix, int column) {
  return (double *)ikm_column(space, matrix, (size_t)column);
}

void ikm_doubles_read(const ikm_space *space, double *out, const void *vector) {
  ikm_wide_clear(space, (ikm_wide *)out);
  ikm_wide_add(space, (ikm_wide *)out, vector);
}

bool ikm_doubles_write(const ikm_space *space, void *out,
                       const double *vector) {
  return ikm_narrow(space, out, 1, (const ikm_wide *)vector);
}

void ikm_doubles_subtract(const ikm_space *space, double *out, const void *a,
                          const void *b) {
  if (space->kernels->element_size == sizeof(double)) {
    ikm_combine(space, out, 1, a, -1, b);
    return;
  }
  for (size_t i = 0; i < space->length; i++)
    out[i] = (double)((const float *)a)[i] - ((const float *)b)[i];
}

void ikm_doubles_copy(const ikm_space *space, double *out, const double *a) {
  memmove(out, a, space->length * sizeof *out);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the pass writes to `out`
void ikm_doubles_shift(const ikm_space *space, double *out, const double *base,
                       double weight, const double *to, const double *from) {
  const ikm_operands operands = {
      .out = out, .a = base, .b = to, .c = from, .p = weight};
  ikm_run_pass(space, space->double_kernels->shift, &operands);
}

void ikm_doubles_mix(const ikm_space *space, double *mean, double share,
                     const double *a) {
  if (share == 1)
    ikm_doubles_copy(space, mean, a);
  else
    ikm_doubles_shift(space, mean, mean, share, a, mean);
}

double ikm_doubles_norm(const ikm_space *space, const double *a) {
  return ikm_wide_norm(space, (const ikm_wide *)a);
}

double ikm_doubles_distance(const ikm_space *space, const double *a,
                            const double *b) {
  return ikm_measure(space->double_kernels, space->length, a, b).distance;
}

double ikm_doubles_cosine(const ikm_space *space, const double *a,
                          double a_norm, const double *b, double b_norm) {
  if (!(a_norm >= DBL_MIN && b_norm >= DBL_MIN))
    return 0;
  const double a_scale = 1 / a_norm;
  const double b_scale = 1 / b_norm;
  double sums[PARTIAL_SUMS] = {0};
  size_t i = 0;
  for (; i + PARTIAL_SUMS <= space->length; i += PARTIAL_SUMS)
    for (size_t lane = 0; lane < PARTIAL_SUMS; lane++)
      sums[lane] += (a[i + lane] * a_scale) * (b[i + lane] * b_scale);
  double sum = 0;
  for (; i < space->length; i++)
    sum += (a[i] * a_scale) * (b[i] * b_scale);
  for (size_t lane = 0; lane < PARTIAL_SUMS; lane++)
    sum += sums[lane];
  return sum;
}
