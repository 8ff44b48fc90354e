// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "linalg/ldl.h"

#include <string.h>

// Loops take this many columns at a time, to load and store less.
enum { PANEL = 4 };

static double invert(double pivot, double regularisation) {
  return pivot > regularisation / 2 ? 1 / pivot : 0;
}

// From row `top` down, x loses a combination of the panel at column j.
static inline void subtract_panel(const ikm_ldl *ldl, int j,
                                  const double weights[PANEL], int top,
                                  double *x) {
  const double *a = ikm_ldl_column(ldl, j);
  const double *b = ikm_ldl_column(ldl, j + 1);
  const double *c = ikm_ldl_column(ldl, j + 2);
  const double *d = ikm_ldl_column(ldl, j + 3);
  const double w[] = {weights[0], weights[1], weights[2], weights[3]};
#pragma omp simd
  for (int i = top; i < ldl->order; i++)
    x[i] -= (w[0] * a[i] + w[1] * b[i]) + (w[2] * c[i] + w[3] * d[i]);
}

// x = L \ x on the `size` rows and columns from j.
static inline void forward_within(const ikm_ldl *ldl, int j, int size,
                                  double *restrict x) {
  for (int i = 1; i < size; i++)
    for (int k = 0; k < i; k++)
      x[j + i] -= ikm_ldl_column(ldl, j + k)[j + i] * x[j + k];
}

static inline void backward_within(const ikm_ldl *ldl, int j, int size,
                                   double *restrict x) {
  for (int k = size - 2; k >= 0; k--)
    for (int i = size - 1; i > k; i--)
      x[j + k] -= ikm_ldl_column(ldl, j + k)[j + i] * x[j + i];
}

// Replaces b by (L D) \ b, and returns b' (G \ b).
static double forward(const ikm_ldl *ldl, double *b) {
  int j = 0;
  for (; j + PANEL <= ldl->order; j += PANEL) {
    forward_within(ldl, j, PANEL, b);
    subtract_panel(ldl, j, b + j, j + PANEL, b);
  }
  forward_within(ldl, j, ldl->order - j, b);
  double product = 0;
  for (j = 0; j < ldl->order; j++) {
    const double scaled = b[j] * ikm_ldl_column(ldl, j)[j];
    product += scaled * b[j];
    b[j] = scaled;
  }
  return product;
}

// Replaces x by L' \ x.
static void backward(const ikm_ldl *ldl, double *x) {
  int j = ldl->order - ldl->order % PANEL;
  backward_within(ldl, j, ldl->order - j, x);
  for (j -= PANEL; j >= 0; j -= PANEL) {
    double sums[PANEL] = {0};
    for (int i = ldl->order - 1; i >= j + PANEL; i--)
      for (int k = 0; k < PANEL; k++)
        sums[k] += ikm_ldl_column(ldl, j + k)[i] * x[i];
    for (int k = 0; k < PANEL; k++)
      x[j + k] -= sums[k];
    backward_within(ldl, j, PANEL, x);
  }
}

double ikm_ldl_solve(const ikm_ldl *ldl, double *b) {
  const double product = forward(ldl, b);
  backward(ldl, b);
  return product;
}

void ikm_ldl_append(ikm_ldl *ldl, double *products, double diagonal,
                    double regularisation) {
  const double pivot = diagonal - forward(ldl, products);
  const int row = ldl->order++;
  for (int j = 0; j < row; j++)
    ikm_ldl_column(ldl, j)[row] = products[j];
  ikm_ldl_column(ldl, row)[row] = invert(pivot, regularisation);
}

// Gentleman's rotations take the first column into the others, moving each up
// and to the left. `inverse` is 1 over the weight of what remains of it.
void ikm_ldl_drop_first(ikm_ldl *ldl, double *work) {
  const int order = --ldl->order;
  memcpy(work, ldl->factors + 1, (size_t)order * sizeof *work);
  // A column that is left out is zero, so any weight will do.
  double inverse = ldl->factors[0] > 0 ? ldl->factors[0] : 1;
  for (int j = 0; j < order; j++) {
    const double *source = ikm_ldl_column(ldl, j + 1) + 1;
    double *target = ikm_ldl_column(ldl, j);
    const double lead = work[j];
    const double grown = inverse + lead * (lead * source[j]);
    const double kept = inverse / grown;
    const double taken = lead * source[j] / grown;
    inverse = grown;
    target[j] = kept * source[j];
#pragma omp simd
    for (int i = j + 1; i < order; i++) {
      const double entry = source[i];
      target[i] = kept * entry + taken * work[i];
      work[i] -= lead * entry;
    }
  }
}

int ikm_ldl_factor(ikm_ldl *ldl, int order, double *regularisations) {
  double *pivots = regularisations; // of the columns that are done
  ldl->order = order;
  int kept = 0;
  for (int j = 0; j < order; j++) {
    double *target = ikm_ldl_column(ldl, j);
    int k = 0;
    for (; k + PANEL <= j; k += PANEL) {
      double weights[PANEL];
      for (int p = 0; p < PANEL; p++)
        weights[p] = ikm_ldl_column(ldl, k + p)[j] * pivots[k + p];
      subtract_panel(ldl, k, weights, j, target);
    }
    for (; k < j; k++) {
      const double *source = ikm_ldl_column(ldl, k);
      const double weight = source[j] * pivots[k];
#pragma omp simd
      for (int i = j; i < order; i++)
        target[i] -= weight * source[i];
    }
    const double inverse = invert(target[j], regularisations[j]);
    pivots[j] = inverse > 0 ? target[j] : 0;
    kept += inverse > 0;
    target[j] = inverse;
    for (int i = j + 1; i < order; i++)
      target[i] *= inverse;
  }
  return kept;
}
