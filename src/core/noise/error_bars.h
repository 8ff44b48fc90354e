// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The error of the estimate. Each batch gives a vector that is distributed like
// a part of that error, and the covariance is the sum of their outer products.
// There are two ways to those vectors.
//
// Sandwich: what the regression leaves of a batch's residual is its noise, and
// the inverse of the fitted derivative turns that into an error of x.
//
// Batch means: where KM steps have let x forget its past, the mean points
// themselves scatter like the error. What x remembers of a batch's start is
// taken out by a Newton step, whose slope comes from regressing on that start:
// an instrument, since it precedes the batch's noise.

#ifndef IKM_ERROR_BARS_H
#define IKM_ERROR_BARS_H

#include "noise/estimator.h"

enum { IKM_LEAST_FREEDOM = 2 };

typedef struct {
  ikm_missing_bars missing;
  double dimension; // the number of directions that the error has; 0 if no
                    // entry has a bar
} ikm_bars;

// Writes the standard error of each entry, and the covariance unless that is
// NULL. Both get NaN where nothing can be told.
ikm_bars ikm_error_bars(const ikm_run *run, const ikm_estimator *estimator,
                        double *errors, double *covariance);

#endif
