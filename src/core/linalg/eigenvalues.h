// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The eigenvalues of a small matrix.

#ifndef IKM_EIGENVALUES_H
#define IKM_EIGENVALUES_H

#include <stddef.h>

enum { IKM_MOST_EIGENVALUES = 100 };

typedef struct {
  double least_real_part, largest_modulus;
} ikm_eigenvalue_range;

// `matrix` has order by order numbers, and is overwritten. The range is NaN if
// the matrix is not finite.
ikm_eigenvalue_range ikm_eigenvalues(double *matrix, size_t order);

#endif
