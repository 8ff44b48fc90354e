// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/cholesky.h"
#include "linalg/blas.h"

#include <math.h>
#include <string.h>

static double *column(const ikm_cholesky *cholesky, int index) {
  return cholesky->factor + (size_t)index * (size_t)cholesky->capacity;
}

static void solve(const ikm_cholesky *cholesky, const char *transpose,
                  double *vector) {
  const ikm_blas_int order = cholesky->order;
  const ikm_blas_int stride = cholesky->capacity;
  const ikm_blas_int step = 1;
  if (order > 0)
    dtrsv_("L", transpose, "N", &order, cholesky->factor, &stride, vector,
           &step, 1, 1, 1);
}

void ikm_cholesky_forward(const ikm_cholesky *cholesky, double *vector) {
  solve(cholesky, "N", vector);
}

void ikm_cholesky_backward(const ikm_cholesky *cholesky, double *vector) {
  solve(cholesky, "T", vector);
}

void ikm_cholesky_append(ikm_cholesky *cholesky, double *products,
                         double diagonal, double least_pivot) {
  ikm_cholesky_forward(cholesky, products);
  const int row = cholesky->order++;
  for (int j = 0; j < row; j++) {
    column(cholesky, j)[row] = products[j];
    diagonal -= products[j] * products[j];
  }
  column(cholesky, row)[row] = sqrt(fmax(diagonal, least_pivot));
}

// Rotates the first column into the others, moving each up and to the left.
void ikm_cholesky_drop_first(ikm_cholesky *cholesky, double *work) {
  const int order = --cholesky->order;
  memcpy(work, cholesky->factor + 1, (size_t)order * sizeof *work);
  for (int j = 0; j < order; j++) {
    const double *source = column(cholesky, j + 1) + 1;
    double *target = column(cholesky, j);
    double rotation[2];
    dlartg_(&source[j], &work[j], &rotation[0], &rotation[1], &target[j]);
    const double cosine = rotation[0];
    const double sine = rotation[1];
#pragma omp simd
    for (int i = j + 1; i < order; i++) {
      target[i] = cosine * source[i] + sine * work[i];
      work[i] = cosine * work[i] - sine * source[i];
    }
  }
}
