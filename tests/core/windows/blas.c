// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The one routine of the BLAS that the vector layer calls, as plain loops,
// since Debian has no BLAS for Windows.

#include "linalg/lapack.h"

static double entry(const double *a, ptrdiff_t stride, bool transposed,
                    ptrdiff_t row, ptrdiff_t column) {
  return transposed ? a[column + row * stride] : a[row + column * stride];
}

void dgemv_(const char *transpose, ikm_count rows, ikm_count columns,
            const double *alpha, const double *a, ikm_count a_stride,
            const double *x, ikm_count x_step, const double *beta, double *y,
            ikm_count y_step, size_t letters) {
  (void)letters;
  const bool transposed = *transpose != 'N';
  for (ptrdiff_t i = 0; i < *(transposed ? columns : rows); i++) {
    double sum = 0;
    for (ptrdiff_t j = 0; j < *(transposed ? rows : columns); j++)
      sum += entry(a, *a_stride, transposed, i, j) * x[j * *x_step];
    double *result = &y[i * *y_step];
    *result = *alpha * sum + (*beta == 0 ? 0 : *beta * *result);
  }
}
