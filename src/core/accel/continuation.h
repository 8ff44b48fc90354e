// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Pseudo-transient continuation (Kelley and Keyes, 1998). It goes where damped
// iteration from x_1 would go, in far fewer calls. Each guess is one long time
// step of that iteration on a model of T. The step is as long as the model's
// error allows, but never so long that it would turn back to a point that
// repels.
//
// continuation_update.c learns from a sample, and continuation_step.c writes
// the next query. Both build on continuation.c, which calls neither.

#ifndef IKM_CONTINUATION_H
#define IKM_CONTINUATION_H

#include "accel/affine_test.h"
#include "accel/bfgs.h"
#include "accel/safeguard.h"
#include "accel/step_control.h"

// Until this many samples, T has had little chance to show its shape.
enum { IKM_FIRST_PROBE = 8 };

typedef enum {
  IKM_FOREIGN_STEP, // a step that the caller has made
  IKM_PLAIN_STEP,   // damped, if need be
  IKM_GUESS,
  IKM_BFGS_STEP
} ikm_step_kind;

// What has been seen of T. All zero before the first sample.
typedef struct {
  int64_t samples;
  bool expansive; // full steps have moved two points apart
  bool steep;     // some step has needed damping
  double gain;    // the slope of the steepest secant

  // 1 or -1 if the first step moves no entry down, or none up; otherwise 0.
  int direction;
  bool has_passed; // a guess has gone beyond the first fixed point that way

  ikm_step_kind step; // the kind of step that made the query
  bool on_safeguard, base_on_safeguard;
  int failures;       // of T, on steps of the safeguard iterate
  bool kept_positive; // the guess was shortened to keep entries positive
  bool repelled;      // the step to the base led away from a fixed point
  bool flat;          // T has not changed on that step
  int exact_guesses;  // the last ones in a row that the model has foreseen
                      // exactly
  bool held;          // repulsion limited the time step

  double least_residual; // since the last departure

  ikm_bfgs bfgs;
  bool minimising; // by BFGS steps

  double residual_mark; // at the last gain: a halving, or a new peak
  double peak;          // of the residual, at departures
  int64_t slow_steps;   // since that gain
} ikm_flow_record;

typedef struct {
  ikm_model model;
  ikm_step_control control;
  ikm_affine_test affinity;
  ikm_safeguard_iterate safeguard;
  ikm_vector signs;   // of T's answers
  ikm_vector scratch; // wide
  ikm_flow_record record;
  bool defers_secants; // the caller sets this while few steps are guesses
} ikm_continuation;

void ikm_continuation_reserve(ikm_run *run, ikm_continuation *flow);
// Call this when the next sample will be the continuation's first.
void ikm_continuation_reset(const ikm_run *run, ikm_continuation *flow);
// Goes on from this sample, with a new model.
void ikm_continuation_restart(const ikm_run *run, ikm_continuation *flow,
                              const ikm_sample *sample, double damping);

typedef enum {
  IKM_PROBING,  // `next` is written
  IKM_STAYS,    // the base of the model stays as it is
  IKM_ADVANCES, // the base is the last sample that was no probe
  IKM_DEPARTS,  // as before, and it is leaving a point of smaller residual
  IKM_LOST      // iteration diverges
} ikm_move;

// Learns from a sample. For a probe, the answer may be NULL.
ikm_move ikm_continuation_take(ikm_run *run, ikm_continuation *flow,
                               const ikm_sample *sample, void *next);

// These write the next query, and tell whether it is finite.
bool ikm_continuation_propose(ikm_run *run, ikm_continuation *flow, void *next);
bool ikm_continuation_step_plainly(ikm_run *run, ikm_continuation *flow,
                                   void *next);
// Writes another query in place of one at which T failed. Returns false if no
// damping avoids the failure.
bool ikm_continuation_retreat(ikm_run *run, ikm_continuation *flow, void *next);

// Call this when the caller has written the next query itself.
void ikm_continuation_yield(ikm_run *run, ikm_continuation *flow);

// Whether BFGS steps would serve better than guesses, unless T is affine.
bool ikm_favours_bfgs(const ikm_run *run, const ikm_continuation *flow);

static inline double ikm_full_step(const ikm_continuation *flow) {
  return flow->control.calibration.full_step;
}

static inline bool ikm_is_damped(const ikm_continuation *flow) {
  return flow->control.damping < ikm_full_step(flow);
}

// Returns the end of a short step from the base. The step is so short that an
// entry turns negative only if iteration would make it so. The result may be
// the base's own answer.
const void *ikm_safe_image(const ikm_run *run, ikm_continuation *flow,
                           double damping);

// Whether plain steps have been seen to overshoot.
static inline bool ikm_is_steep(const ikm_continuation *flow) {
  return flow->record.steep || flow->control.calibration.steep;
}

// Whether T is yet to be asked about a short step from x_1, should the first
// step fail.
static inline bool ikm_may_calibrate(const ikm_continuation *flow) {
  return flow->record.samples == 1 && flow->control.calibration.probes == 0;
}

static inline bool ikm_seems_affine(const ikm_continuation *flow) {
  return flow->affinity.affine == IKM_YES;
}

// Whether T seems affine and the history has room. No method that asks about
// the same number of points then gets a much smaller residual.
bool ikm_continuation_is_optimal(const ikm_run *run,
                                 const ikm_continuation *flow);

// Sets status.repelling and status.unreached, for a run that ends at the base.
void ikm_continuation_conclude(ikm_run *run, ikm_continuation *flow);

#endif
