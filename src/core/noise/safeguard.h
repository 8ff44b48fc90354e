// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Keeps the paper's rate on a nonexpansive T, whatever the regression does.
// Fresh calls check the estimate whenever the calls have doubled. If it lags
// behind the rate, iKM runs from x_1. doc/noise.md has the argument.

#ifndef IKM_SAFEGUARD_H
#define IKM_SAFEGUARD_H

#include "noise/batches.h"
#include "theory/inertia.h"
#include "theory/schedule.h"

typedef struct {
  ikm_vector origin; // wide: x_1
  double distance;   // a lower bound on D
  // The calls made by the last check, and by the last that ended a budget.
  double last_check, last_final_check;
  ikm_inertia inertia;
  ikm_softplus schedule;
  double k, next_beta;
} ikm_safeguard;

void ikm_safeguard_reserve(ikm_space *space, ikm_safeguard *safeguard);

// The calls of the check that is due, or 0.
double ikm_check_due(const ikm_safeguard *safeguard, double calls,
                     double calls_left);
// The calls that the last check of a budget takes, or 0.
double ikm_final_check(const ikm_safeguard *safeguard, double calls,
                       double calls_left);

// Takes in a check, which is the last batch and has this much noise in its
// mean. Returns the residual that the rate allows. Overwrites `work`.
double ikm_safeguard_pace(const ikm_run *run, ikm_safeguard *safeguard,
                          const ikm_batches *batches, double noise,
                          double calls, double *work);

// Writes the first query of iKM with so many calls.
void ikm_safeguard_begin(const ikm_space *space, ikm_safeguard *safeguard,
                         double calls, void *query);
// Writes the next query, or the result if it is over. False if T has failed.
bool ikm_safeguard_step(const ikm_space *space, ikm_safeguard *safeguard,
                        const ikm_sample *sample, void *next);
bool ikm_safeguard_is_over(const ikm_safeguard *safeguard);

#endif
