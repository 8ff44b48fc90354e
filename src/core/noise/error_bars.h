// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The error of the estimate. Its covariance is the sum of the outer products of
// a few vectors. They come from the measured slope (slope.h) or, once the run
// takes KM steps, from the scatter of the batches (batch_means.h). Either way,
// there are bars only if the data show that T pulls x back.

#ifndef IKM_ERROR_BARS_H
#define IKM_ERROR_BARS_H

#include "noise/estimator.h"

typedef struct {
  ikm_missing_bars missing;
  // The number of directions that the error has, or 0 if no entry has a bar.
  double dimension;
} ikm_bars;

// Writes the standard error of each entry, and the covariance unless that is
// NULL. Both get NaN where nothing can be told.
ikm_bars ikm_error_bars(const ikm_run *run,
                        const ikm_noise_estimator *estimator, double *errors,
                        double *covariance);

#endif
