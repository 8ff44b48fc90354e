// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/small.h"

#include <math.h>

static void swap(double *a, double *b) {
  const double kept = *a;
  *a = *b;
  *b = kept;
}

// Clears a column below its subdiagonal, by a similarity with pivoting.
static void clear_column(ikm_small *a, int column) {
  const int n = a->order;
  const int row = column + 1;
  int pivot = row;
  for (int i = row + 1; i < n; i++)
    if (fabs(a->at[i][column]) > fabs(a->at[pivot][column]))
      pivot = i;
  if (a->at[pivot][column] == 0)
    return;
  for (int j = 0; j < n; j++)
    swap(&a->at[row][j], &a->at[pivot][j]);
  for (int i = 0; i < n; i++)
    swap(&a->at[i][row], &a->at[i][pivot]);
  for (int i = row + 1; i < n; i++) {
    const double factor = a->at[i][column] / a->at[row][column];
    for (int j = column; j < n; j++)
      a->at[i][j] -= factor * a->at[row][j];
    for (int j = 0; j < n; j++)
      a->at[j][row] += factor * a->at[j][i];
  }
}

// Expands the leading minors of the Hessenberg form along their last columns.
ikm_polynomial ikm_characteristic(ikm_small a) {
  for (int column = 0; column + 2 < a.order; column++)
    clear_column(&a, column);
  ikm_polynomial minors[IKM_SMALL + 1] = {{0, {1}}};
  for (int k = 0; k < a.order; k++) {
    ikm_polynomial *next = &minors[k + 1];
    next->degree = k + 1;
    for (int d = 0; d <= k; d++)
      next->at[d + 1] = minors[k].at[d];
    double chain = 1;
    for (int i = k; i >= 0; i--) {
      for (int d = 0; d <= i; d++)
        next->at[d] += chain * a.at[i][k] * minors[i].at[d];
      chain *= i > 0 ? -a.at[i][i - 1] : 0;
    }
  }
  return minors[a.order];
}

// Routh's test, on p (z + bound).
bool ikm_roots_lie_below(ikm_polynomial p, double bound) {
  for (int i = 0; i < p.degree; i++)
    for (int d = p.degree - 1; d >= i; d--)
      p.at[d] += bound * p.at[d + 1];
  for (int top = p.degree; top > 0; top--) {
    if (!(p.at[top - 1] > 0))
      return false;
    const double ratio = p.at[top] / p.at[top - 1];
    for (int d = top - 2; d > 0; d -= 2)
      p.at[d] -= ratio * p.at[d - 1];
  }
  return true;
}
