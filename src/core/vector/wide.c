// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/wide.h"
#include "linalg/lapack.h"

#include <float.h>
#include <string.h>

enum { PARTIAL_SUMS = 8 };

ikm_wide *ikm_column(const ikm_space *space, ikm_vector matrix, size_t index) {
  return (ikm_wide *)matrix.data + index * space->length;
}

static void multiply(const ikm_space *space, const char *transpose,
                     double weight, const ikm_wide *columns, ikm_blas_int count,
                     const double *in, double kept, double *out) {
  const ikm_blas_int rows = (ikm_blas_int)space->length;
  const ikm_blas_int step = 1;
  if (count > 0)
    dgemv_(transpose, &rows, &count, &weight, columns, &rows, in, &step, &kept,
           out, &step, 1);
}

void ikm_multi_dot(const ikm_space *space, const ikm_wide *columns, int count,
                   const ikm_wide *vector, double *products) {
  multiply(space, "T", 1, columns, count, vector, 0, products);
}

void ikm_add_combination(const ikm_space *space, ikm_wide *sum, double weight,
                         const ikm_wide *columns, int count,
                         const double *coefficients) {
  multiply(space, "N", weight, columns, count, coefficients, 1, sum);
}

bool ikm_displace(const ikm_space *space, void *out, double weight,
                  const ikm_wide *vector) {
  return space->kernels->displace(space->length, out, vector, weight);
}

void ikm_wide_clear(const ikm_space *space, ikm_wide *vector) {
  memset(vector, 0, space->length * sizeof(double));
}

void ikm_wide_add(const ikm_space *space, ikm_wide *sum, const void *vector) {
  space->kernels->accumulate(space->length, sum, vector);
}

void ikm_widen(const ikm_space *space, ikm_wide *out, const void *vector) {
  if (space->kernels->element_size == sizeof(double)) {
    ikm_wide_copy(space, out, vector);
    return;
  }
  ikm_wide_clear(space, out);
  ikm_wide_add(space, out, vector);
}

void ikm_wide_subtract(const ikm_space *space, ikm_wide *out, const void *a,
                       const void *b) {
  if (space->kernels->element_size == sizeof(double)) {
    ikm_combine(space, out, 1, a, -1, b);
    return;
  }
  for (size_t i = 0; i < space->length; i++)
    out[i] = (double)((const float *)a)[i] - ((const float *)b)[i];
}

void ikm_wide_copy(const ikm_space *space, ikm_wide *out, const ikm_wide *a) {
  memmove(out, a, space->length * sizeof *out);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the pass writes to `out`
void ikm_wide_shift(const ikm_space *space, ikm_wide *out, const ikm_wide *base,
                    double weight, const ikm_wide *to, const ikm_wide *from) {
  const ikm_operands operands = {
      .out = out, .a = base, .b = to, .c = from, .p = weight};
  ikm_run_pass(space, space->double_kernels->shift, &operands);
}

void ikm_wide_mix(const ikm_space *space, ikm_wide *mean, double share,
                  const ikm_wide *a) {
  if (share == 1)
    ikm_wide_copy(space, mean, a);
  else
    ikm_wide_shift(space, mean, mean, share, a, mean);
}

bool ikm_wide_scale(const ikm_space *space, ikm_wide *vector, double factor) {
  return space->double_kernels->narrow(space->length, vector, vector, factor);
}

bool ikm_wide_combine(const ikm_space *space, ikm_wide *out, double a_weight,
                      const ikm_wide *a, double b_weight, const ikm_wide *b) {
  const ikm_operands operands = {
      .out = out, .a = a, .b = b, .p = a_weight, .q = b_weight};
  return ikm_run_pass(space, space->double_kernels->combine, &operands);
}

bool ikm_narrow(const ikm_space *space, void *out, double factor,
                const ikm_wide *vector) {
  return space->kernels->narrow(space->length, out, vector, factor);
}

double ikm_wide_norm(const ikm_space *space, const ikm_wide *vector) {
  return ikm_norm(space->double_kernels, space->length, vector);
}

double ikm_wide_distance(const ikm_space *space, const ikm_wide *a,
                         const ikm_wide *b) {
  return ikm_measure(space->double_kernels, space->length, a, b).distance;
}

double ikm_wide_cosine(const ikm_space *space, const ikm_wide *a, double a_norm,
                       const ikm_wide *b, double b_norm) {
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

void ikm_mean_add(const ikm_space *space, ikm_mean *mean, const void *vector) {
  if (mean->count == 0)
    ikm_wide_clear(space, mean->sum.data);
  ikm_wide_add(space, mean->sum.data, vector);
  mean->count++;
}

void ikm_mean_take(const ikm_space *space, ikm_mean *mean, void *out) {
  ikm_narrow(space, out, 1 / mean->count, mean->sum.data);
  mean->count = 0;
}
