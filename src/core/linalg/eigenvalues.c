// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/eigenvalues.h"
#include "linalg/lapack.h"

#include <math.h>

ikm_eigenvalue_range ikm_eigenvalues(double *matrix, size_t order) {
  // LAPACK treats NaN as a wrong argument, for which it ends the program.
  if (!ikm_all_finite(matrix, order * order, false))
    return (ikm_eigenvalue_range){NAN, NAN};
  double real[IKM_MOST_EIGENVALUES];
  double imaginary[IKM_MOST_EIGENVALUES];
  double work[3 * IKM_MOST_EIGENVALUES];
  const ikm_blas_int n = (ikm_blas_int)order;
  const ikm_blas_int one = 1;
  const ikm_blas_int work_size = 3 * IKM_MOST_EIGENVALUES;
  ikm_blas_int unfound = 0;
  if (n > 0)
    dgeev_("N", "N", &n, matrix, &n, real, imaginary, NULL, &one, NULL, &one,
           work, &work_size, &unfound, 1, 1);
  ikm_eigenvalue_range range = {INFINITY, 0};
  for (ikm_blas_int i = unfound; i < n; i++) {
    range.least_real_part = fmin(range.least_real_part, real[i]);
    range.largest_modulus =
        fmax(range.largest_modulus, hypot(real[i], imaginary[i]));
  }
  return range;
}
