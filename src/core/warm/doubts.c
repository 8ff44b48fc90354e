// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "warm/doubts.h"
#include "linalg/eigenvalues.h"
#include "linalg/ldl.h"

#include <math.h>

enum { MOST_STEPS = 8 };

// Of the angle between a step and the later ones. Steps that are closer to each
// other would magnify the curvature of T.
#define LEAST_SINE 0.01

static ikm_secant_products newest(const ikm_secant_fit *fit, int i, int j) {
  return ikm_fit_products(fit, fit->count - 1 - i, fit->count - 1 - j);
}

// The eigenvalues of (S'S) \ S'Y are those of the derivative of x - T(x) on the
// span of the steps.
bool ikm_secants_repel(const ikm_secant_fit *fit, int count) {
  const int order = (int)fmin(fmin(count, fit->count), MOST_STEPS);
  if (order == 0)
    return false;
  double factors[MOST_STEPS * MOST_STEPS];
  double least[MOST_STEPS];
  ikm_ldl gram = {factors, MOST_STEPS, 0};
  for (int j = 0; j < order; j++) {
    for (int i = j; i < order; i++)
      ikm_ldl_column(&gram, j)[i] = newest(fit, i, j).ss;
    least[j] = 2 * LEAST_SINE * LEAST_SINE * newest(fit, j, j).ss;
  }
  ikm_ldl_factor(&gram, order, least);
  // A step that is left out has a row of zeros, and so the eigenvalue 0.
  double derivative[MOST_STEPS * MOST_STEPS];
  for (int j = 0; j < order; j++) {
    double *column = derivative + (ptrdiff_t)j * order;
    for (int i = 0; i < order; i++)
      column[i] = newest(fit, i, j).sy;
    ikm_ldl_solve(&gram, column);
  }
  return !(ikm_eigenvalues(derivative, (size_t)order).least_real_part >= 0);
}

static double entry(const ikm_run *run, const void *vector, size_t i) {
  return run->config.single ? ((const float *)vector)[i]
                            : ((const double *)vector)[i];
}

bool ikm_breaks_conservation(const ikm_run *run, const ikm_sample *first,
                             const ikm_wide *last_residual,
                             const ikm_sample *guess) {
  double size = 0;
  double largest_step = 0; // of the entries that T leaves as they are
  double step_sum = 0;
  double first_sum = 0;
  double last_sum = 0;
  double guess_sum = 0;
  for (size_t i = 0; i < run->space.length; i++) {
    const double from = entry(run, first->point, i);
    const double to = entry(run, guess->point, i);
    const double first_residual = from - entry(run, first->answer, i);
    const double guess_residual = to - entry(run, guess->answer, i);
    if (first_residual == 0 && last_residual[i] == 0 && guess_residual == 0)
      largest_step = fmax(largest_step, fabs(to - from));
    size += fabs(from) + fabs(to) + fabs(first_residual) + fabs(guess_residual);
    step_sum += to - from;
    first_sum += first_residual;
    last_sum += last_residual[i];
    guess_sum += guess_residual;
  }
  const bool conserves_sum =
      fabs(first_sum) + fabs(last_sum) + fabs(guess_sum) <=
      ikm_rounding_level(run, size);
  // A shorter step might only be too short for a slow T to show.
  return fmax(largest_step, conserves_sum ? fabs(step_sum) : 0) >
         sqrt(run->epsilon) * size;
}
