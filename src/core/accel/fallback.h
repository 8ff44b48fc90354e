// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The methods that "auto" falls back on, when its continuation makes no
// progress on an expansive T. They are plain iteration from x_1, averaging, and
// Newton's method. Each gets a turn, called a stint, when the answers of T
// suggest it. Newton's method comes last, since it may find a point that
// repels.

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
  // T has failed at a point that damped steps alone led to.
  IKM_ON_FAILURE,
  IKM_ON_LOSS // the continuation is of no more use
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

  // How often steep secants have reversed g since the last gain.
  double reversals;
  bool flat; // the residual, or an entry of T x, has stayed put when x moved

  // The last sample may stand in for a fixed point; see status.substitute.
  bool offers;
  // Residuals that show a T that seemed to jump to be only steep.
  double floor, ceiling;
} ikm_fallback;

void ikm_fallback_reserve(ikm_space *space, ikm_fallback *fallback);
// Call this when the next sample will be the continuation's first.
void ikm_fallback_reset(ikm_fallback *fallback);

// During a stint, returns the kind of step that led to the query.
ikm_procedure ikm_fallback_procedure(const ikm_fallback *fallback);

// Call this for each secant of an expansive T, after the continuation has
// judged it.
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
