// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Keeps the paper's rate on a nonexpansive T, whatever the regression does.
// Fresh calls check the estimate whenever the calls have doubled. If it lags
// behind the rate, iKM runs from x_1. doc/noise.md has the argument.

#ifndef IKM_SAFEGUARD_H
#define IKM_SAFEGUARD_H

#include "noise/stopping.h"
#include "theory/inertia.h"

typedef struct {
  ikm_vector origin; // wide: x_1
  double distance;   // a lower bound on D
  // The calls made by the last check, and by the last that ended a budget.
  double last_check, last_final_check;
  ikm_inertial_km fallback;
} ikm_rate_guard;

// The calls that the last check of a budget takes, or 0.
double ikm_final_check(const ikm_rate_guard *safeguard, double calls,
                       double calls_left);
// The calls of the check that is due, or 0.
double ikm_check_due(const ikm_rate_guard *safeguard, double calls,
                     double calls_left);
// Takes in the last batch, which must have stayed at one point.
void ikm_bound_distance(const ikm_run *run, ikm_rate_guard *safeguard,
                        const ikm_noise_estimator *estimator);
// The residual that the rate allows a check.
double ikm_allowed_residual(const ikm_rate_guard *safeguard, ikm_check check,
                            double calls);

#endif
