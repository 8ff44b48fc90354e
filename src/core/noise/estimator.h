// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The estimate of the fixed point, and the data behind it.

#ifndef IKM_ESTIMATOR_H
#define IKM_ESTIMATOR_H

#include "noise/regression.h"

// Up to so many unknowns, the batches soon try every direction.
enum { IKM_SPANNED = 8 };
// The share of an average's slack that is expected, unless a check finds more.
#define IKM_LEAST_KINK 0.02

typedef struct {
  ikm_batches batches;
  ikm_serial serial;
  ikm_hyperparameters sizes;
  double mu, kink;
  ikm_vector estimate, work; // wide
} ikm_estimator;

// What is known of an estimate, in the user's units.
typedef struct {
  double sigma;   // of one sample
  double freedom; // the degrees of freedom behind it
  double drift;   // the norm of the residual that the data foresee
  double error;   // the root-mean-square error of that residual
  double slack;   // an average's; 0 for any other estimate
  ikm_variance variance;
} ikm_assessment;

void ikm_estimator_reserve(ikm_run *run, ikm_estimator *estimator);
void ikm_estimator_start(const ikm_run *run, ikm_estimator *estimator,
                         const void *x);

// Moves on from the estimate to `x`, which may be the estimate itself. Leaves
// model->gram, and unless that has steps, the fitted model and `sizes`.
ikm_assessment ikm_estimate(const ikm_run *run, const ikm_estimator *estimator,
                            ikm_regression *model, ikm_hyperparameters *sizes,
                            double *x);

// The model about `centre`, under the hyperparameters as they are.
void ikm_model_at(const ikm_run *run, const ikm_estimator *estimator,
                  ikm_regression *model, const double *centre);

double ikm_residual_estimate(const ikm_assessment *known);

#endif
