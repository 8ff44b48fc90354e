// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "warm/balance.h"

#include <math.h>

// An entry that has hardly moved gets this share of the largest size.
#define LEAST_SIZE 1e-12

// The largest factor by which a change differs from its step, either way. It is
// of vectors that are divided by `sizes`, unless that is NULL.
static double distortion(const ikm_space *space, const ikm_secant_fit *fit,
                         const ikm_wide *sizes) {
  double least = INFINITY;
  double largest = 0;
  for (size_t j = 0; j < (size_t)fit->count; j++) {
    const ikm_wide *step = ikm_column(space, fit->steps, j);
    const ikm_wide *change = ikm_column(space, fit->changes, j);
    double ss = 0;
    double yy = 0;
#pragma omp simd reduction(+ : ss, yy)
    for (size_t i = 0; i < space->length; i++) {
      const double weight = sizes ? 1 / (sizes[i] * sizes[i]) : 1;
      ss += weight * step[i] * step[i];
      yy += weight * change[i] * change[i];
    }
    least = fmin(least, yy / ss);
    largest = fmax(largest, yy / ss);
  }
  return sqrt(largest / least);
}

double ikm_balance(const ikm_space *space, const ikm_secant_fit *fit,
                   ikm_wide *sizes) {
  ikm_wide_clear(space, sizes);
  for (size_t j = 0; j < (size_t)fit->count; j++) {
    const ikm_wide *step = ikm_column(space, fit->steps, j);
    const double weight = 1 / ikm_wide_norm(space, step);
    for (size_t i = 0; i < space->length; i++)
      sizes[i] += weight * fabs(step[i]);
  }
  double largest = 0;
  for (size_t i = 0; i < space->length; i++)
    largest = fmax(largest, sizes[i]);
  for (size_t i = 0; i < space->length; i++)
    sizes[i] = sizes[i] > 0 ? fmax(sizes[i] / largest, LEAST_SIZE) : 1;
  return distortion(space, fit, NULL) / distortion(space, fit, sizes);
}
