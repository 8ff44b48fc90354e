// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Holds the estimate of the fixed point, and the data that it is computed from.

#ifndef IKM_ESTIMATOR_H
#define IKM_ESTIMATOR_H

#include "noise/bend.h"
#include "noise/regression.h"
#include "noise/slow_direction.h"

// The fit that gave the estimate. It is the regression around the estimate. If
// the run takes KM steps, it is instead the inner products around the last
// batch.
typedef struct {
  ikm_regression model;
  ikm_gram gram;
} ikm_fit;

typedef struct {
  ikm_batches batches;
  bool has_failed; // some call of T has failed
  ikm_hyperparameters sizes;
  ikm_slow_direction slow;
  ikm_bend bend;
  double kink;               // see ikm_average; the last check has measured it
  ikm_vector estimate, work; // wide
  ikm_vector foreseen;       // wide: the residual, at an average

  // What is known of the estimate, in the user's units.
  double sigma;   // the noise of one sample
  double freedom; // the degrees of freedom behind it
  double drift;   // the norm of the residual that the data foresee
  double error;   // the root-mean-square error of that residual
  double slack;   // as in ikm_average; 0 if the estimate is no average
  ikm_variance variance;
} ikm_noise_estimator;

// Computes the estimate again, from the batches that are complete.
void ikm_estimate(ikm_run *run, ikm_noise_estimator *estimator, ikm_fit *fit);
// Tells whether ikm_keep_sides applies. It does once T has failed, and where
// noise alone could carry a share out of its range. There must be a batch.
bool ikm_keeps_sides(const ikm_space *space,
                     const ikm_noise_estimator *estimator);
// Puts sigma and the residual into the status.
void ikm_publish(ikm_run *run, const ikm_noise_estimator *estimator);

// Returns the noise in the mean of the samples that still count.
static inline double ikm_noise_limit(const ikm_noise_estimator *estimator) {
  return estimator->sigma *
         sqrt(estimator->variance.inflation / estimator->variance.samples);
}

static inline bool ikm_is_drifting(const ikm_noise_estimator *estimator) {
  return estimator->drift > 3 * ikm_noise_limit(estimator);
}

#endif
