// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/ridge.h"
#include "linalg/ldl.h"

#include <math.h>

// Of the ridge, relative to H: one that only keeps a singular H solvable.
#define LEAST_RIDGE 1e-30

double ikm_small_norm(const double *y, size_t count) {
  double norm = 0;
  for (size_t i = 0; i < count; i++)
    norm = hypot(norm, y[i]);
  return norm;
}

static double entry(const ikm_hessenberg_problem *problem, size_t i, size_t j) {
  return i <= j + 1 ? problem->h[i + j * problem->stride] : 0;
}

// Minimises |b e_1 - H y|^2 + |ridge y|^2, and returns |y|.
static double solve(const ikm_hessenberg_problem *problem, double ridge,
                    double *y) {
  const size_t n = problem->order;
  ikm_ldl ldl = {problem->work, (int)n, 0};
  for (size_t j = 0; j < n; j++) {
    for (size_t i = 0; i <= j; i++) {
      y[i] = 0;
      for (size_t k = 0; k <= i + 1; k++)
        y[i] += entry(problem, k, i) * entry(problem, k, j);
    }
    const double least = ridge * ridge;
    ikm_ldl_append(&ldl, y, y[j] + least, least);
  }
  for (size_t j = 0; j < n; j++)
    y[j] = problem->b * entry(problem, 0, j);
  ikm_ldl_solve(&ldl, y);
  return ikm_small_norm(y, n);
}

static double misfit(const ikm_hessenberg_problem *problem, const double *y) {
  double norm = 0;
  for (size_t i = 0; i <= problem->order; i++) {
    double rest = i == 0 ? problem->b : 0;
    for (size_t j = 0; j < problem->order; j++)
      rest -= entry(problem, i, j) * y[j];
    norm = hypot(norm, rest);
  }
  return norm;
}

// No solution is longer than b / (2 ridge), which starts the bisection.
double ikm_solve_within(const ikm_hessenberg_problem *problem, double radius,
                        double *y) {
  double low = LEAST_RIDGE;
  double high = problem->b / radius;
  if (solve(problem, low, y) <= radius || !(high > low && isfinite(high)))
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
