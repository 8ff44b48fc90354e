// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The factors L D L' of a Gram matrix G that may be singular, kept current in
// O(order^2) as columns join at the end and leave at the front.
//
// Unlike a Cholesky factor, they need no square root, and no column has to wait
// for a division in the column before it. That saves time on small matrices,
// for which a call to the BLAS would also cost too much.
//
// G includes a regularisation of each column. A pivot far below that is all
// rounding, and its column is left out of every solution from then on.

#ifndef IKM_LDL_H
#define IKM_LDL_H

#include <stddef.h>

typedef struct {
  // Column-major, capacity by capacity. L lies below the diagonal, and the
  // inverse of D on it, with 0 for a column that is left out.
  double *factors;
  int capacity, order;
} ikm_ldl;

static inline double *ikm_ldl_column(const ikm_ldl *ldl, int index) {
  return ldl->factors + (size_t)index * (size_t)ldl->capacity;
}

// Factors the lower triangle of G in place, and returns how many columns it
// keeps. Overwrites `regularisations`.
int ikm_ldl_factor(ikm_ldl *ldl, int order, double *regularisations);
// `products` is G's new column above its diagonal, and is overwritten.
void ikm_ldl_append(ikm_ldl *ldl, double *products, double diagonal,
                    double regularisation);
// `work` has room for `order` numbers.
void ikm_ldl_drop_first(ikm_ldl *ldl, double *work);

// Replaces b by G \ b, and returns the inner product of the two.
double ikm_ldl_solve(const ikm_ldl *ldl, double *b);

#endif
