// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Estimates the noise-free residual in a run of K steps, without calling T.
//
// A sampled residual that is far larger than the noise is itself the estimate.
// For a smaller one, there are two cases. A method that averages already holds
// a weighted mean of the sampled residuals in its state. For any other method,
// the estimate comes from the correlation between the residuals of two steps.

#ifndef IKM_ESTIMATE_H
#define IKM_ESTIMATE_H

#include "drivers/gauge.h"
#include "theory/inertia.h"

typedef struct {
  // The momentum d_k is minus a weighted sum of all sampled residuals. These
  // are the sum of its weights and of their squares.
  double weights, squares;
  double start_share; // the weight of x_1 in x_k
  double first_noise; // the earliest measured noise, used for the first sample
  double value;       // the estimate at the end of the last burst

  // For averaged KM, these are a sketch of the first iterate in the average,
  // and the sum of the step lengths lambda since that iterate.
  ikm_sketch mark;
  double travel;
} ikm_estimator;

ikm_estimator ikm_estimator_make(void);

// Call this before each step of a method with inertia.
static inline void ikm_estimator_step(ikm_estimator *estimator,
                                      ikm_coefficients c) {
  const double momentum = (1 - c.lambda) * c.alpha + c.lambda * c.beta;
  estimator->weights = momentum * estimator->weights + c.lambda;
  estimator->squares =
      momentum * momentum * estimator->squares + c.lambda * c.lambda;
  if (c.beta > 0)
    estimator->start_share *= c.beta / (1 + c.beta);
}

// Call this before each step whose iterate goes into the average.
void ikm_estimator_average(ikm_estimator *estimator, const ikm_run *run,
                           const void *iterate);

// Sets `value` at the end of a burst. gauge.h explains bursts.
void ikm_estimator_update(ikm_estimator *estimator, const ikm_run *run,
                          const ikm_sample *sample, ikm_reading reading);

// Returns the estimate at the result. `sample` is the residual that was sampled
// there, and `before` is the last one before it. `last_iterate` is x_K if the
// result is an average, and otherwise NULL.
double ikm_estimate_result(const ikm_estimator *estimator, const ikm_run *run,
                           double sample, double before,
                           const void *last_iterate, ikm_reading reading);

// Tells whether a sampled residual is too large to be only noise.
bool ikm_stands_out(double sample, double noise);

void ikm_estimator_list_state(ikm_estimator *estimator, ikm_state *state);

#endif
