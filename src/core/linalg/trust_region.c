// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/trust_region.h"
#include "linalg/lapack.h"

#include <float.h>
#include <math.h>
#include <string.h>

// The search for the ridge covers this many decades.
#define RIDGE_RANGE 1e-30

enum { WORK_SIZE = 4 * IKM_LARGEST_HESSENBERG + 1 };

double ikm_small_norm(const double *y, size_t count) {
  const ikm_blas_int n = (ikm_blas_int)count;
  const ikm_blas_int step = 1;
  return dnrm2_(&n, y, &step);
}

static double entry(const ikm_hessenberg_problem *problem, size_t i, size_t j) {
  return i <= j + 1 ? problem->h[i + j * problem->stride] : 0;
}

// Minimises |b e_1 - H y|^2 + |ridge y|^2, and returns |y|. A pivoted QR
// factorisation of H over the ridge does not square the condition of H.
static double solve(const ikm_hessenberg_problem *problem, double ridge,
                    double *y) {
  const size_t n = problem->order;
  const size_t height = 2 * n + 1;
  double *stacked = problem->work;
  double *side = stacked + height * n;
  memset(stacked, 0, height * (n + 1) * sizeof *stacked);
  for (size_t j = 0; j < n; j++) {
    memcpy(stacked + j * height, problem->h + j * problem->stride,
           (j + 2) * sizeof *stacked);
    stacked[n + 1 + j + j * height] = ridge;
  }
  side[0] = problem->b;
  const ikm_blas_int stride = (ikm_blas_int)height;
  const ikm_blas_int rows = (ikm_blas_int)(ridge > 0 ? height : n + 1);
  const ikm_blas_int columns = (ikm_blas_int)n;
  const ikm_blas_int one = 1;
  const ikm_blas_int work_size = WORK_SIZE;
  const double least_condition = DBL_EPSILON;
  ikm_blas_int pivots[IKM_LARGEST_HESSENBERG] = {0};
  double work[WORK_SIZE];
  ikm_blas_int rank = 0;
  ikm_blas_int info = 0;
  // LAPACK treats NaN as a wrong argument, for which it ends the program.
  if (!ikm_all_finite(stacked, height * (n + 1), false))
    memset(side, 0, n * sizeof *side);
  else
    dgelsy_(&rows, &columns, &one, stacked, &stride, side, &stride, pivots,
            &least_condition, &rank, work, &work_size, &info);
  memcpy(y, side, n * sizeof *y);
  return ikm_small_norm(y, n);
}

static double misfit(const ikm_hessenberg_problem *problem, const double *y) {
  double *rest = problem->work;
  for (size_t i = 0; i <= problem->order; i++) {
    rest[i] = i == 0 ? problem->b : 0;
    for (size_t j = 0; j < problem->order; j++)
      rest[i] -= entry(problem, i, j) * y[j];
  }
  return ikm_small_norm(rest, problem->order + 1);
}

// No solution is longer than b / (2 ridge), which starts the bisection.
double ikm_solve_within(const ikm_hessenberg_problem *problem, double radius,
                        double *y) {
  double high = problem->b / radius;
  double low = RIDGE_RANGE * high;
  if (solve(problem, 0, y) <= radius || !(low > 0 && isfinite(high)))
    return misfit(problem, y);
  while (high > 1.05 * low) {
    const double middle = sqrt(low) * sqrt(high);
    if (solve(problem, middle, y) <= radius)
      high = middle;
    else
      low = middle;
  }
  solve(problem, high, y);
  return misfit(problem, y);
}
