// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Decides whether a noisy run has met TolFun and TolX, with 95% confidence.

#ifndef IKM_STOPPING_H
#define IKM_STOPPING_H

#include "noise/estimator.h"

// Divides the confidence bound of the estimate by each tolerance, and returns
// the larger ratio. It is Inf if there is no tolerance, or no bound.
double ikm_excess(const ikm_run *run, const ikm_noise_estimator *estimator);
// An excess of at most 1 must be confirmed by fresh samples at the estimate.
// This returns how many, given that `samples` earlier ones still count.
double ikm_confirmation_samples(const ikm_run *run,
                                const ikm_noise_estimator *estimator,
                                double samples);

// A check is a batch of calls at the estimate. This is what the last one has
// shown.
typedef struct {
  double calls;
  double residual, noise; // the norm of its mean residual, and the noise in it
  double drift;           // the residual as foreseen, plus any surplus found
  bool confirms;
  bool lacks_drift; // it shows little of the residual foreseen
} ikm_check;

// Evaluates the last check. It also updates estimator->kink.
ikm_check ikm_weigh_check(const ikm_run *run, ikm_noise_estimator *estimator);

#endif
