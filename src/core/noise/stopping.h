// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a noisy run has met TolFun and TolX, with 95% confidence.

#ifndef IKM_STOPPING_H
#define IKM_STOPPING_H

#include "noise/estimator.h"

// The largest ratio of a confidence bound on the estimate `x` to its tolerance.
// Inf without a tolerance, or without a bound.
double ikm_excess(const ikm_run *run, const ikm_estimator *estimator,
                  const ikm_assessment *known, const double *x);

// The samples at the estimate that must confirm an excess of at most 1.
double ikm_confirmation_samples(const ikm_assessment *known);

// Further samples to meet the tolerance, or NaN.
double ikm_samples_needed(const ikm_assessment *known, double excess);

#endif
