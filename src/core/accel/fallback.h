// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What "auto" tries when its continuation gets nowhere on a T that is not
// nonexpansive: plain iteration from x_1, averaging, and Newton's method. Each
// gets a stint when the signs call for it, and Newton's comes last, since it
// may find a point that repels.

#ifndef IKM_FALLBACK_H
#define IKM_FALLBACK_H

#include "accel/averaging.h"
#include "accel/continuation.h"
#include "accel/newton.h"
#include "accel/plain_orbit.h"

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
  ikm_fallback_phase phase;
  ikm_fallback_cause cause;
  int averaging_stints, newton_stints, losses;

  // The residual that Newton's method must reach for a stint to count as a
  // gain, and the iteration and stint of the last gain.
  double newton_goal;
  int64_t gain_iteration;
  int gain_stint;

  double reversals; // of g by steep secants, since the last gain
  bool flat; // the residual, or an entry of T x, has stayed put when x moved

  bool offers; // the last sample, as status.substitute for a fixed point
  // Residuals that show a T that seemed to jump to be only steep.
  double floor, ceiling;
} ikm_fallback;

void ikm_fallback_reserve(ikm_space *space, ikm_fallback *fallback);
// The next sample is the continuation's first.
void ikm_fallback_reset(ikm_fallback *fallback);

// Of its query, during a stint.
ikm_procedure ikm_fallback_procedure(const ikm_fallback *fallback);

// For each secant of an expansive T, once the continuation has judged it.
void ikm_fallback_watch(ikm_run *run, ikm_fallback *fallback,
                        const ikm_continuation *flow);

// These tell whether they have written the next query. If not, it is the turn
// of the continuation. The answer is NULL if T had none.
bool ikm_fallback_begin(ikm_run *run, ikm_fallback *fallback,
                        ikm_continuation *flow, ikm_fallback_cause cause,
                        void *next);
bool ikm_fallback_step(ikm_run *run, ikm_fallback *fallback,
                       ikm_continuation *flow, const ikm_sample *sample,
                       void *next);

#endif
