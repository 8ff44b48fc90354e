// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/weights.h"
#include "linalg/lapack.h"

#include <string.h>

static const ikm_blas_int stride = IKM_MOST_WEIGHTS;

double ikm_form(const ikm_row *a, const double *c, int order) {
  const ikm_blas_int n = order;
  const ikm_blas_int step = 1;
  const double one = 1;
  const double zero = 0;
  ikm_row product;
  dgemv_("N", &n, &n, &one, *a, &stride, c, &step, &zero, product, &step, 1);
  return ddot_(&n, c, &step, product, &step);
}

// LAPACK stores by columns, so it sees the lower triangle as the upper one.
static void invert(ikm_row *h, int order) {
  const ikm_blas_int n = order;
  ikm_blas_int failed = 0;
  dpotrf_("U", &n, *h, &stride, &failed, 1);
  if (!failed)
    dpotri_("U", &n, *h, &stride, &failed, 1);
  for (int i = 0; i < order; i++)
    for (int j = 0; j <= i; j++)
      h[j][i] = h[i][j] = failed ? j == order - 1 : h[i][j];
}

static void weights_from(ikm_row *inverse, int order, double *c) {
  double total = 0;
  for (int i = 0; i < order; i++) {
    c[i] = 0;
    for (int j = 0; j < order; j++)
      c[i] += inverse[i][j];
    total += c[i];
  }
  for (int i = 0; i < order; i++)
    c[i] /= total;
}

void ikm_least_weights(ikm_row *h, int order, double *c) {
  invert(h, order);
  weights_from(h, order, c);
}

void ikm_positive_weights(ikm_row *h, int order, double *c) {
  invert(h, order);
  for (;;) {
    weights_from(h, order, c);
    int k = 0;
    for (int i = 1; i < order; i++)
      k = c[i] < c[k] ? i : k;
    if (!(c[k] < 0))
      return;
    ikm_row row;
    memcpy(row, h[k], sizeof row);
    for (int i = 0; i < order; i++)
      for (int j = 0; j < order; j++)
        h[i][j] = i == k || j == k ? 0 : h[i][j] - row[i] * row[j] / row[k];
  }
}
