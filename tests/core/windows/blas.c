// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The routines of linalg/blas.h as plain loops, since Debian has no BLAS for
// Windows. The width of their integers is set here, and not by the core, so
// that a core which disagrees does not compile.

#include "linalg/blas.h"

#include <math.h>

#ifdef IKM_BLAS_64
typedef int64_t integer;
#else
typedef int32_t integer;
#endif

static double entry(const double *a, ptrdiff_t stride, bool transposed,
                    ptrdiff_t row, ptrdiff_t column) {
  return transposed ? a[column + row * stride] : a[row + column * stride];
}

// NOLINTBEGIN(misc-unused-parameters)
#pragma GCC diagnostic ignored "-Wunused-parameter"

void dgemv_(const char *transpose, const integer *rows, const integer *columns,
            const double *alpha, const double *a, const integer *a_stride,
            const double *x, const integer *x_step, const double *beta,
            double *y, const integer *y_step, size_t letters) {
  const bool transposed = *transpose != 'N';
  for (ptrdiff_t i = 0; i < *(transposed ? columns : rows); i++) {
    double sum = 0;
    for (ptrdiff_t j = 0; j < *(transposed ? rows : columns); j++)
      sum += entry(a, *a_stride, transposed, i, j) * x[j * *x_step];
    double *result = &y[i * *y_step];
    *result = *alpha * sum + (*beta == 0 ? 0 : *beta * *result);
  }
}

void dtrsv_(const char *triangle, const char *transpose, const char *diagonal,
            const integer *order, const double *a, const integer *a_stride,
            double *x, const integer *x_step, size_t triangle_letters,
            size_t transpose_letters, size_t diagonal_letters) {
  const bool transposed = *transpose != 'N';
  const bool forward = (*triangle == 'L') != transposed;
  for (ptrdiff_t solved = 0; solved < *order; solved++) {
    const ptrdiff_t i = forward ? solved : *order - 1 - solved;
    const ptrdiff_t first = forward ? 0 : i + 1;
    for (ptrdiff_t j = first; j < first + solved; j++)
      x[i * *x_step] -= entry(a, *a_stride, transposed, i, j) * x[j * *x_step];
    if (*diagonal == 'N')
      x[i * *x_step] /= entry(a, *a_stride, false, i, i);
  }
}

// NOLINTEND(misc-unused-parameters)

void dlartg_(const double *f, const double *g, double *cosine, double *sine,
             double *r) {
  const double length = copysign(hypot(*f, *g), *f);
  *cosine = length == 0 ? 1 : *f / length;
  *sine = length == 0 ? 0 : *g / length;
  *r = length;
}
