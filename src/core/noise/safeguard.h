// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Guarantees the paper's rate on a nonexpansive T, whatever the regression
// does. Each time the number of calls has doubled, fresh calls check the
// residual of the estimate. If it is larger than the rate allows, iKM is run
// from x_1. doc/noise.md has the argument.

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

// Returns the calls for the check at the end of a budget, or 0 if there is
// none.
double ikm_final_check(const ikm_rate_guard *safeguard, double calls,
                       double calls_left);
// Returns the calls for the check that is due now, or 0 if none is due.
double ikm_check_due(const ikm_rate_guard *safeguard, double calls,
                     double calls_left);
// Updates the lower bound on D from the last batch, which must have stayed at
// one point.
void ikm_bound_distance(const ikm_run *run, ikm_rate_guard *safeguard,
                        const ikm_noise_estimator *estimator);
// Returns the largest residual that the rate allows at this check.
double ikm_allowed_residual(const ikm_rate_guard *safeguard, ikm_check check,
                            double calls);

#endif
