// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/dense.h"

#include <math.h>

enum { LANES = 4 };

double ikm_row_dot(const double *a, const double *b, int length) {
  double sums[LANES] = {0};
  int i = 0;
  for (; i + LANES <= length; i += LANES)
    for (int lane = 0; lane < LANES; lane++)
      sums[lane] += a[i + lane] * b[i + lane];
  for (; i < length; i++)
    sums[0] += a[i] * b[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

double ikm_form(const ikm_row *a, const double *c, int order) {
  double sum = 0;
  for (int i = 0; i < order; i++)
    sum += c[i] * ikm_row_dot(a[i], c, order);
  return sum;
}

// By Gauss and Jordan's sweeps, which leave the negative of the inverse.
double ikm_invert(ikm_row *a, int order) {
  double logarithm = 0;
  for (int k = 0; k < order; k++) {
    const double inverse = 1 / a[k][k];
    if (!(inverse > 0))
      return INFINITY;
    logarithm -= log(inverse);
    ikm_row row = {0};
    for (int j = 0; j < order; j++)
      row[j] = j <= k ? a[k][j] : a[j][k];
    for (int i = 0; i < order; i++) {
      const double factor = row[i] * inverse;
      for (int j = 0; j <= i; j++)
        a[i][j] -= factor * row[j];
    }
    for (int j = 0; j < order; j++)
      *(j <= k ? &a[k][j] : &a[j][k]) = row[j] * inverse;
    a[k][k] = -inverse;
  }
  for (int i = 0; i < order; i++)
    for (int j = 0; j <= i; j++)
      a[j][i] = a[i][j] = -a[i][j];
  return logarithm;
}

// Gaussian elimination, with `rows` as the order of the pivots.
static double eliminate(ikm_row *a, int order, int *rows) {
  double sign = 1;
  for (int k = 0; k < order; k++) {
    int pivot = k;
    for (int i = k + 1; i < order; i++)
      pivot = fabs(a[rows[i]][k]) > fabs(a[rows[pivot]][k]) ? i : pivot;
    const int chosen = rows[pivot];
    rows[pivot] = rows[k];
    rows[k] = chosen;
    const double *restrict row = a[chosen];
    sign *= (pivot != k) != (row[k] < 0) ? -1 : 1;
    const double inverse = 1 / row[k];
    for (int i = k + 1; i < order; i++) {
      double *restrict other = a[rows[i]];
      const double factor = other[k] *= inverse;
      for (int j = k + 1; j < order; j++)
        other[j] -= factor * row[j];
    }
  }
  return sign;
}

double ikm_dense_solve(ikm_row *a, int order, ikm_row *b, int count) {
  int rows[IKM_DENSE];
  for (int i = 0; i < IKM_DENSE; i++)
    rows[i] = i;
  const double sign = eliminate(a, order, rows);
  for (int r = 0; r < count; r++) {
    ikm_row y = {0};
    for (int k = 0; k < order; k++)
      y[k] = b[r][rows[k]] - ikm_row_dot(a[rows[k]], y, k);
    for (int k = order - 1; k >= 0; k--) {
      const double *row = a[rows[k]];
      b[r][k] = (y[k] - ikm_row_dot(row + k + 1, b[r] + k + 1, order - k - 1)) /
                row[k];
    }
  }
  return sign;
}
