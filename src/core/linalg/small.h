// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Where the eigenvalues of a small matrix lie, without computing them. LAPACK
// would take ten times as long as the rest of a step.

#ifndef IKM_SMALL_H
#define IKM_SMALL_H

#include <stdbool.h>

enum { IKM_SMALL = 8 };

typedef struct {
  int order;
  double at[IKM_SMALL][IKM_SMALL];
} ikm_small;

typedef struct {
  int degree;
  double at[IKM_SMALL + 1]; // the coefficients, from the constant one up
} ikm_polynomial;

// det (z I + A), whose roots are the eigenvalues of -A.
ikm_polynomial ikm_characteristic(ikm_small a);

// Whether the real part of every root is below `bound`.
bool ikm_roots_lie_below(ikm_polynomial p, double bound);

#endif
