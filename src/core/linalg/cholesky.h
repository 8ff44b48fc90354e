// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Cholesky factor L of a Gram matrix, kept current in O(order^2) as columns
// join at the end and leave at the front.

#ifndef IKM_CHOLESKY_H
#define IKM_CHOLESKY_H

typedef struct {
  double *factor; // column-major, capacity by capacity
  int capacity, order;
} ikm_cholesky;

// `products` holds the newcomer's inner products with the others, and is
// overwritten. `least_pivot` is the regularisation that `diagonal` includes.
void ikm_cholesky_append(ikm_cholesky *cholesky, double *products,
                         double diagonal, double least_pivot);
// `work` has room for `order` numbers.
void ikm_cholesky_drop_first(ikm_cholesky *cholesky, double *work);

// In place: L \ vector, and L' \ vector.
void ikm_cholesky_forward(const ikm_cholesky *cholesky, double *vector);
void ikm_cholesky_backward(const ikm_cholesky *cholesky, double *vector);

#endif
