// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The error of the estimate. Each batch gives a vector that is distributed like
// a part of that error, and the covariance is the sum of their outer products.

#ifndef IKM_ERROR_BARS_H
#define IKM_ERROR_BARS_H

#include "noise/estimator.h"

enum { IKM_LEAST_FREEDOM = 2 };

// Student's 97.5% quantile over the normal one.
double ikm_student(double freedom);

// Of the estimate `x`. Writes the standard error of each entry, and the
// covariance unless that is NULL. Both get NaN where nothing can be told. With
// all bars, `dimension` gets the number of directions that the error has.
ikm_missing_bars ikm_error_bars(const ikm_run *run,
                                const ikm_estimator *estimator, const double *x,
                                double *errors, double *covariance,
                                double *dimension);

#endif
