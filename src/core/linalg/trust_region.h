// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The least-squares step of Newton's method, with a bound on its length.

#ifndef IKM_TRUST_REGION_H
#define IKM_TRUST_REGION_H

#include <stddef.h>

enum { IKM_LARGEST_HESSENBERG = 100 };

// min |b e_1 - H y|, for an upper Hessenberg H of order + 1 rows.
typedef struct {
  const double *h; // stored by columns
  size_t stride, order;
  double b;
  double *work; // 2 (order + 1)^2 numbers
} ikm_hessenberg_problem;

// Writes the best y with |y| at most about `radius`, which may be infinite, and
// returns |b e_1 - H y|.
double ikm_solve_within(const ikm_hessenberg_problem *problem, double radius,
                        double *y);

double ikm_small_norm(const double *y, size_t count);

#endif
