// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "warm/doubts.h"
#include "linalg/eigenvalues.h"
#include "linalg/ldl.h"

#include <math.h>

enum { MOST_STEPS = 8 };

// Of the angle between a step and the later ones. Steps that are closer to each
// other would magnify the curvature of T.
#define LEAST_SINE 0.1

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

bool ikm_breaks_conservation(const ikm_run *run, const ikm_last_call *last,
                             const ikm_wide *step, const ikm_wide *change) {
  const ikm_wide *point = last->point.data;
  const ikm_wide *residual = last->residual.data;
  double step_sum = 0;
  double change_sum = 0;
  double residual_sum = 0;
  double size = 0;
  for (size_t i = 0; i < run->space.length; i++) {
    if (residual[i] == 0 && change[i] == 0 &&
        fabs(step[i]) > ikm_loose_rounding_level(run, last->size))
      return true;
    step_sum += step[i];
    change_sum += change[i];
    residual_sum += residual[i];
    size +=
        fabs(point[i]) + fabs(step[i]) + fabs(residual[i]) + fabs(change[i]);
  }
  const double rounding = ikm_rounding_level(run, size);
  // Near the end the residuals are so small that any sum of them is.
  return fabs(residual_sum) + fabs(change_sum) <= rounding &&
         IKM_MOST_ROUNDING * IKM_MOST_ROUNDING * fabs(step_sum) > rounding;
}
