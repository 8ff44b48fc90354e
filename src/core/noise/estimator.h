// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The estimate of the fixed point, and the data behind it.

#ifndef IKM_ESTIMATOR_H
#define IKM_ESTIMATOR_H

#include "noise/regression.h"

// Up to so many unknowns, the batches soon try every direction.
enum { IKM_SPANNED = 8 };

typedef struct {
  ikm_batches batches;
  bool has_failed; // some call has
  ikm_hyperparameters sizes;
  double mu;                 // as the regression last had it
  double kink;               // see ikm_average; the last check has measured it
  ikm_vector estimate, work; // wide
  ikm_vector foreseen;       // wide: the residual, at an average

  // What is known of the estimate, in the user's units.
  double sigma;   // of one sample
  double freedom; // the degrees of freedom behind it
  double drift;   // the norm of the residual that the data foresee
  double error;   // the root-mean-square error of that residual
  double slack;   // an average's; 0 for any other estimate
  ikm_variance variance;
} ikm_estimator;

// Renews the estimate from closed batches. Leaves model->gram, which is centred
// on the last batch if there are steps.
void ikm_estimate(ikm_run *run, ikm_estimator *estimator,
                  ikm_regression *model);
// Puts sigma and the residual into the status.
void ikm_publish(ikm_run *run, const ikm_estimator *estimator);
// The model about the estimate, under the hyperparameters as they are.
void ikm_model_of(const ikm_run *run, const ikm_estimator *estimator,
                  ikm_regression *model);

// The noise in the mean of the samples that still count.
static inline double ikm_noise_limit(const ikm_estimator *estimator) {
  return estimator->sigma *
         sqrt(estimator->variance.inflation / estimator->variance.samples);
}

#endif
