// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/wide.h"
#include "linalg/blas.h"

#include <string.h>

static const double *numbers(const ikm_wide *vector) {
  return (const double *)vector;
}

static double *writable(ikm_wide *vector) { return (double *)vector; }

ikm_wide *ikm_column(const ikm_space *space, ikm_vector matrix, size_t index) {
  return (ikm_wide *)((double *)matrix.data + index * space->length);
}

static void multiply(const ikm_space *space, const char *transpose,
                     double weight, const ikm_wide *columns, ikm_blas_int count,
                     const double *in, double kept, double *out) {
  const ikm_blas_int rows = (ikm_blas_int)space->length;
  const ikm_blas_int step = 1;
  if (count > 0)
    dgemv_(transpose, &rows, &count, &weight, numbers(columns), &rows, in,
           &step, &kept, out, &step, 1);
}

void ikm_multi_dot(const ikm_space *space, const ikm_wide *columns, int count,
                   const ikm_wide *vector, double *products) {
  multiply(space, "T", 1, columns, count, numbers(vector), 0, products);
}

void ikm_add_combination(const ikm_space *space, ikm_wide *sum, double weight,
                         const ikm_wide *columns, int count,
                         const double *coefficients) {
  multiply(space, "N", weight, columns, count, coefficients, 1, writable(sum));
}

bool ikm_displace(const ikm_space *space, void *out, double weight,
                  const ikm_wide *vector) {
  return space->kernels->displace(space->length, out, numbers(vector), weight);
}

void ikm_wide_clear(const ikm_space *space, ikm_wide *vector) {
  memset(vector, 0, space->length * sizeof(double));
}

void ikm_wide_add(const ikm_space *space, ikm_wide *sum, const void *vector) {
  space->kernels->accumulate(space->length, writable(sum), vector);
}

bool ikm_wide_scale(const ikm_space *space, ikm_wide *vector, double factor) {
  return space->double_kernels->narrow(space->length, vector, numbers(vector),
                                       factor);
}

bool ikm_wide_combine(const ikm_space *space, ikm_wide *out, double a_weight,
                      const ikm_wide *a, double b_weight, const ikm_wide *b) {
  const ikm_operands operands = {
      .out = out, .a = a, .b = b, .p = a_weight, .q = b_weight};
  return ikm_run_pass(space, space->double_kernels->combine, &operands);
}

bool ikm_narrow(const ikm_space *space, void *out, double factor,
                const ikm_wide *vector) {
  return space->kernels->narrow(space->length, out, numbers(vector), factor);
}

double ikm_wide_norm(const ikm_space *space, const ikm_wide *vector) {
  return ikm_norm(space->double_kernels, space->length, vector);
}

void ikm_wide_secant(const ikm_space *space, const void *point,
                     const void *answer, ikm_wide *g, ikm_wide *t,
                     ikm_wide *g_change, ikm_wide *t_change) {
  space->kernels->secant(space->length, point, answer, writable(g), writable(t),
                         writable(g_change), writable(t_change));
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
