// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// KM steps cross slow directions slowly. So while their mean residual stands
// out of the noise, a batch may start at Anderson's extrapolation, or run with
// momentum. Either is a trial, which is taken back if the residual then grows.

#ifndef IKM_ACCELERATION_H
#define IKM_ACCELERATION_H

#include "noise/gram.h"

// After each failure in a row, a kind of trial waits for one batch more.
typedef struct {
  int failures, rest;
} ikm_backoff;

typedef struct {
  // What the mean residual and the level may reach; 0 without a trial.
  double residual_limit, level_limit;
  double momentum; // the weight of the velocity in a step
  ikm_backoff extrapolations, momenta;
  ikm_vector origin;   // wide: the iterate before the trial
  ikm_vector velocity; // wide: a moving average of the residuals
} ikm_acceleration;

// Judges the last batch if it was a trial, and may move `iterate` for the next.
// Momentum is only for steps that are `at_limit`, and can be no longer.
void ikm_accelerate(const ikm_space *space, ikm_acceleration *acceleration,
                    const ikm_gram *gram, bool at_limit, double *iterate);

// Takes back the trial that is under way. False if there is none.
bool ikm_abandon_trial(const ikm_space *space, ikm_acceleration *acceleration,
                       double *iterate);

// Adds momentum to a step of this length, in a batch of so many calls.
void ikm_add_momentum(const ikm_space *space, ikm_acceleration *acceleration,
                      const double *residual, double step, double calls,
                      double *iterate);

#endif
