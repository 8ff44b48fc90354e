// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a noisy run has met TolFun and TolX, with 95% confidence.

#ifndef IKM_STOPPING_H
#define IKM_STOPPING_H

#include "noise/estimator.h"

// The largest ratio of a confidence bound on the estimate to its tolerance. Inf
// without a tolerance, or without a bound.
double ikm_excess(const ikm_run *run, const ikm_noise_estimator *estimator);
// The samples at the estimate that must confirm an excess of at most 1, once
// so many still count.
double ikm_confirmation_samples(const ikm_run *run,
                                const ikm_noise_estimator *estimator,
                                double samples);

// What the last batch, at the estimate, says of it.
typedef struct {
  double calls;
  double residual, noise; // the norm of its mean residual, and the noise in it
  double drift;           // the residual as foreseen, plus any surplus found
  bool confirms;
  bool lacks_drift; // it shows little of the residual foreseen
} ikm_check;

// Also measures the kink.
ikm_check ikm_weigh_check(const ikm_run *run, ikm_noise_estimator *estimator);

#endif
