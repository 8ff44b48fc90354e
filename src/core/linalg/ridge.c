// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/ridge.h"

#include <math.h>
#include <string.h>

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

// Rotates `row` into the triangle, whose rows have the right side at their end.
static void take_row(double *triangle, size_t n, double *row) {
  for (size_t j = 0; j < n; j++) {
    if (row[j] == 0)
      continue;
    double *target = triangle + j * (n + 1);
    const double length = hypot(target[j], row[j]);
    const double cosine = target[j] / length;
    const double sine = row[j] / length;
    for (size_t k = j; k <= n; k++) {
      const double kept = target[k];
      target[k] = cosine * kept + sine * row[k];
      row[k] = cosine * row[k] - sine * kept;
    }
  }
}

// Minimises |b e_1 - H y|^2 + |ridge y|^2, and returns |y|.
static double solve(const ikm_hessenberg_problem *problem, double ridge,
                    double *y) {
  const size_t n = problem->order;
  double *triangle = problem->work;
  double *row = triangle + n * (n + 1);
  memset(triangle, 0, n * (n + 1) * sizeof *triangle);
  for (size_t j = 0; j < n; j++)
    triangle[j * (n + 2)] = ridge;
  for (size_t i = 0; i <= n; i++) {
    for (size_t j = 0; j < n; j++)
      row[j] = entry(problem, i, j);
    row[n] = i == 0 ? problem->b : 0;
    take_row(triangle, n, row);
  }
  for (size_t j = n; j-- > 0;) {
    const double *source = triangle + j * (n + 1);
    y[j] = source[n];
    for (size_t k = j + 1; k < n; k++)
      y[j] -= source[k] * y[k];
    y[j] /= source[j];
  }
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
