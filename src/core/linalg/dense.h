// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Dense matrices of a fixed, small capacity, which live on the stack.

#ifndef IKM_DENSE_H
#define IKM_DENSE_H

enum { IKM_DENSE = 32 };

typedef double ikm_row[IKM_DENSE];
typedef ikm_row ikm_square[IKM_DENSE];

double ikm_row_dot(const double *a, const double *b, int length);
// c' A c
double ikm_form(const ikm_row *a, const double *c, int order);
// Inverts a positive definite matrix, of which the lower triangle is given.
// Returns the logarithm of its determinant, or Inf if it has none.
double ikm_invert(ikm_row *a, int order);
// Replaces each of so many b by A \ b, and overwrites A. Returns the sign of
// its determinant.
double ikm_dense_solve(ikm_row *a, int order, ikm_row *b, int count);

#endif
