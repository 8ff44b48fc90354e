// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The routines of linalg/lapack.h as plain loops, since Debian has no BLAS for
// Windows. The width of their integers is set here, and not by the core, so
// that a core which disagrees does not compile.

#include "linalg/lapack.h"

#ifdef IKM_BLAS_64
typedef int64_t integer;
#else
typedef int32_t integer;
#endif

static double entry(const double *a, ptrdiff_t stride, bool transposed,
                    ptrdiff_t row, ptrdiff_t column) {
  return transposed ? a[column + row * stride] : a[row + column * stride];
}

void dgemv_(const char *transpose, const integer *rows, const integer *columns,
            const double *alpha, const double *a, const integer *a_stride,
            const double *x, const integer *x_step, const double *beta,
            double *y, const integer *y_step, size_t letters) {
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
