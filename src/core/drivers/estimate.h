// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The noise-free residual of a horizon run, at no call of T.
//
// A sample that stands out of the noise is its own estimate. Otherwise a method
// that averages has, in its state, a weighted mean of the sampled residuals,
// and one that does not shows its residual in the correlation of two steps.

#ifndef IKM_ESTIMATE_H
#define IKM_ESTIMATE_H

#include "drivers/gauge.h"
#include "theory/inertia.h"

typedef struct {
  // The momentum d_k is minus a weighted sum of all sampled residuals. These
  // are the sum of its weights and of their squares.
  double weights, squares;
  double start_share; // of x_1 in x_k
  double first_noise; // the earliest reading, for the noise in the first sample
  double value;       // at the last burst

  // While KM is averaged: a sketch of its first iterate there, and the sum of
  // its steps lambda since.
  ikm_sketch mark;
  double travel;
} ikm_estimator;

ikm_estimator ikm_estimator_make(void);

// Before each step of a method with inertia.
static inline void ikm_estimator_step(ikm_estimator *estimator,
                                      ikm_coefficients c) {
  const double momentum = (1 - c.lambda) * c.alpha + c.lambda * c.beta;
  estimator->weights = momentum * estimator->weights + c.lambda;
  estimator->squares =
      momentum * momentum * estimator->squares + c.lambda * c.lambda;
  if (c.beta > 0)
    estimator->start_share *= c.beta / (1 + c.beta);
}

// Before each step whose iterate goes into the average.
void ikm_estimator_average(ikm_estimator *estimator, const ikm_run *run,
                           const void *iterate);

// At the end of a burst: sets `value`.
void ikm_estimator_update(ikm_estimator *estimator, const ikm_run *run,
                          const ikm_sample *sample, ikm_reading reading);

// At the result, given its sample and the last one before. `last_iterate` is
// x_K if the result is the average, and otherwise NULL.
double ikm_estimate_result(const ikm_estimator *estimator, const ikm_run *run,
                           double sample, double before,
                           const void *last_iterate, ikm_reading reading);

bool ikm_stands_out(double sample, double noise);

void ikm_estimator_list_state(ikm_estimator *estimator, ikm_state *state);

#endif
