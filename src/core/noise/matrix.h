// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Small matrices, stored by columns, and the BLAS calls on them that take their
// sizes by value.

#ifndef IKM_NOISE_MATRIX_H
#define IKM_NOISE_MATRIX_H

#include "linalg/lapack.h"

// A view of numbers that someone else owns.
typedef struct {
  double *data;
  ikm_blas_int rows, columns, stride;
} ikm_matrix;

static inline ikm_matrix ikm_matrix_of(double *data, int rows, int columns) {
  return (ikm_matrix){data, rows, columns, rows};
}

static inline double *ikm_entry(ikm_matrix a, int row, int column) {
  return a.data + row + (ptrdiff_t)column * a.stride;
}

static inline ikm_matrix ikm_submatrix(ikm_matrix a, int row, int rows,
                                       int column, int columns) {
  return (ikm_matrix){ikm_entry(a, row, column), rows, columns, a.stride};
}

static inline double ikm_inner(const double *a, const double *b, int length) {
  const ikm_blas_int n = length;
  const ikm_blas_int step = 1;
  return ddot_(&n, a, &step, b, &step);
}

// Sets C to kept C + weight A B. The two letters of `forms` are N or T, and say
// whether A and B are transposed first.
static inline void ikm_product(ikm_matrix c, double kept, double weight,
                               const char *forms, ikm_matrix a, ikm_matrix b) {
  dgemm_(forms, forms + 1, &c.rows, &c.columns,
         *forms == 'N' ? &a.columns : &a.rows, &weight, a.data, &a.stride,
         b.data, &b.stride, &kept, c.data, &c.stride, 1, 1);
}

// Sets the upper triangle of C to kept C + A' A.
static inline void ikm_add_products(ikm_matrix c, double kept, ikm_matrix a) {
  const double one = 1;
  dsyrk_("U", "T", &c.rows, &a.rows, &one, a.data, &a.stride, &kept, c.data,
         &c.stride, 1, 1);
}

// Replaces B by R \ B, or by R' \ B if `form` is T. R is upper triangular.
static inline void ikm_divide(ikm_matrix b, const char *form, ikm_matrix r) {
  const double one = 1;
  dtrsm_("L", "U", form, "N", &b.rows, &b.columns, &one, r.data, &r.stride,
         b.data, &b.stride, 1, 1, 1, 1);
}

// Replaces the upper triangle of A by R, where A = R' R. Returns false if A is
// not positive definite.
static inline bool ikm_cholesky(ikm_matrix a) {
  ikm_blas_int failed = 0;
  dpotrf_("U", &a.rows, a.data, &a.stride, &failed, 1);
  return !failed;
}

#endif
