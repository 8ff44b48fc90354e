// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What "auto" tries when its continuation gets nowhere on a T that is not
// nonexpansive: plain iteration from x_1, then averaging, then Newton's method.
// That is the order in which their answers are wanted. Each gets a stint, and
// the continuation goes on from the end of one that has gained.

#ifndef IKM_FALLBACK_H
#define IKM_FALLBACK_H

#include "accel/averaging.h"
#include "accel/continuation.h"
#include "accel/newton.h"
#include "accel/plain_orbit.h"
#include "accel/stall.h"

typedef enum {
  IKM_NO_FALLBACK,
  IKM_PLAIN_FALLBACK,
  IKM_AVERAGING_FALLBACK,
  IKM_NEWTON_FALLBACK
} ikm_fallback_phase;

typedef enum {
  IKM_ON_STALL,
  IKM_ON_FAILURE, // of T, at a step that only damping has led to
  IKM_ON_LOSS     // the continuation is of no more use
} ikm_fallback_cause;

typedef struct {
  ikm_plain_orbit orbit;
  ikm_averaging averaging;
  ikm_newton newton;

  ikm_stall stall;

  ikm_fallback_phase phase;
  ikm_fallback_cause cause;
  bool orbit_tried; // on a failure
  int newton_starts, starts_since_loss;
  bool newton_leads; // its residual is the least
  int64_t last_newton;

  // A round is a stint of each that is due.
  double round_residual; // the least at its start
  int64_t round_start, last_round, next_round;
  int futile_rounds;

  // What the last sample is, if it can stand in for a fixed point, and the
  // least residual when there last was such a sample.
  ikm_substitute substitute;
  double substitute_residual;
  double averaged_steps; // in it; a new start must get further to replace it
} ikm_fallback;

void ikm_fallback_reserve(ikm_space *space, ikm_fallback *fallback);
// The next sample is the continuation's first.
void ikm_fallback_reset(ikm_fallback *fallback);

// For each new base of the continuation.
void ikm_fallback_record(ikm_run *run, ikm_fallback *fallback, double residual,
                         bool departs);
bool ikm_fallback_is_due(const ikm_run *run, const ikm_fallback *fallback,
                         const ikm_continuation *flow);

// These tell whether they have written the next query. If not, it is the turn
// of the continuation. The answer is NULL if T had none.
bool ikm_fallback_begin(ikm_run *run, ikm_fallback *fallback,
                        const ikm_continuation *flow, ikm_fallback_cause cause,
                        void *next);
bool ikm_fallback_step(ikm_run *run, ikm_fallback *fallback,
                       ikm_continuation *flow, const ikm_sample *sample,
                       void *next);

#endif
