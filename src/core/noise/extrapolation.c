// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Anderson's extrapolation, on blocks: with g_j the mean residual of m_j calls,
// the weights c that sum to 1 and minimise
//
//   |sum c_j g_j|^2 + sum c_j^2 (NOISE_WEIGHT sigma^2 / m_j + RIDGE |g_j|^2).
//
// With H the matrix of that form, they are H \ 1, scaled. The noise counts for
// little because the steps that follow mend most of what it does.

#include "noise/ledger.h"

#include <math.h>

#define NOISE_WEIGHT 0.03
#define RIDGE 1e-6

typedef double square[IKM_MOST_ENTRIES][IKM_MOST_ENTRIES];

// Overwrites the lower triangle by its Cholesky factor, and `x` by the
// solution. Returns the product of the two x.
static double solve(square matrix, int order, double *x) {
  double product = 0;
  for (int i = 0; i < order; i++) {
    for (int j = 0; j <= i; j++) {
      double rest = matrix[i][j];
      for (int k = 0; k < j; k++)
        rest -= matrix[i][k] * matrix[j][k];
      matrix[i][j] = i == j ? sqrt(rest) : rest / matrix[j][j];
    }
    for (int j = 0; j < i; j++)
      x[i] -= matrix[i][j] * x[j];
    x[i] /= matrix[i][i];
    product += x[i] * x[i];
  }
  for (int i = order - 1; i >= 0; i--) {
    for (int j = i + 1; j < order; j++)
      x[i] -= matrix[j][i] * x[j];
    x[i] /= matrix[i][i];
  }
  return product;
}

double ikm_ledger_extrapolate(const ikm_space *space, const ikm_ledger *ledger,
                              double *point) {
  const int count = ledger->count;
  const double unit = ledger->window.estimate;
  // H is scaled to a diagonal of ones, so no square overflows.
  square matrix = {{0}};
  double scales[IKM_MOST_ENTRIES] = {0};
  double weights[IKM_MOST_ENTRIES] = {0};
  for (int i = 0; i < count; i++) {
    const double *g = ikm_ledger_residual(space, ledger, i);
    scales[i] = hypot(sqrt(1 + RIDGE) * ikm_doubles_norm(space, g),
                      ledger->window.sigma *
                          sqrt(NOISE_WEIGHT / ledger->entries[i].tally.calls));
    weights[i] = unit / scales[i];
    matrix[i][i] = 1;
    for (int j = 0; j < i; j++)
      matrix[i][j] =
          ikm_doubles_cosine(space, g, scales[i],
                             ikm_ledger_residual(space, ledger, j), scales[j]);
  }
  const double total = solve(matrix, count, weights);

  const double *latest = ikm_ledger_point(space, ledger, count - 1);
  ikm_doubles_copy(space, point, latest);
  for (int j = 0; j + 1 < count; j++)
    ikm_doubles_shift(space, point, point,
                      weights[j] * (unit / scales[j]) / total,
                      ikm_ledger_point(space, ledger, j), latest);
  return unit / sqrt(total);
}
