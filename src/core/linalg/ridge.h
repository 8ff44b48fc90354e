// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Small least-squares problems with a bound on the solution.

#ifndef IKM_RIDGE_H
#define IKM_RIDGE_H

#include <stddef.h>

// min |b e_1 - H y|, for an upper Hessenberg H of order + 1 rows.
typedef struct {
  const double *h; // column-major
  size_t stride, order;
  double b;
  double *work; // (order + 1)^2 numbers
} ikm_hessenberg_problem;

// Writes the best y with |y| at most about `radius`, which may be infinite, and
// returns |b e_1 - H y|.
double ikm_solve_within(const ikm_hessenberg_problem *problem, double radius,
                        double *y);

double ikm_small_norm(const double *y, size_t count);

#endif
