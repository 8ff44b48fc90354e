// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/weights.h"

#include <string.h>

double ikm_least_weights(ikm_row *inverse, int order, double *c) {
  double total = 0;
  for (int i = 0; i < order; i++) {
    c[i] = 0;
    for (int j = 0; j < order; j++)
      c[i] += inverse[i][j];
    total += c[i];
  }
  for (int i = 0; i < order; i++)
    c[i] /= total;
  return total;
}

void ikm_positive_weights(ikm_row *inverse, int order, double *c) {
  for (;;) {
    ikm_least_weights(inverse, order, c);
    int k = 0;
    for (int i = 1; i < order; i++)
      k = c[i] < c[k] ? i : k;
    if (!(c[k] < 0))
      return;
    ikm_row row;
    memcpy(row, inverse[k], sizeof row);
    for (int i = 0; i < order; i++)
      for (int j = 0; j < order; j++)
        inverse[i][j] =
            i == k || j == k ? 0 : inverse[i][j] - row[i] * row[j] / row[k];
  }
}
