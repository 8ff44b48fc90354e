// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Goes where damped iteration from x_1 would go, in far fewer calls. Each guess
// is a long step of that iteration on a model of T, as long as the model has
// earned, and never so long that it would turn back to a point that repels.
// Where iteration leads nowhere, any fixed point is sought instead.
//
// doc/auto.md describes it.

#ifndef IKM_CONTINUATION_H
#define IKM_CONTINUATION_H

#include "accel/affine_test.h"
#include "accel/step_control.h"

typedef enum {
  IKM_FOREIGN_STEP, // not the flow's
  IKM_PLAIN_STEP,
  IKM_GUESS
} ikm_step_kind;

// The last sample that damped steps alone have reached. Those never leave a
// convex domain that T maps into itself, so they are resumed when all else has
// left it, for twice as long each time.
typedef struct {
  ikm_vector point, answer;
  ikm_norms norms;
  int64_t remaining, stint;
  int failures; // of T on it
  bool damped;  // its steps have had to be
} ikm_safeguard;

// What a flow has learnt. All zero before its first sample.
typedef struct {
  int64_t samples, next_probe;
  bool expansive; // some secant has been
  double gain;    // the slope of the steepest one
  bool seeking;   // iteration leads nowhere

  ikm_step_kind step; // that made the query
  bool on_safeguard, base_on_safeguard;
  bool walled;  // a wall shortened the guess
  bool held;    // repulsion limited the time step
  int failures; // guesses in a row outside the domain

  double model_error;    // of the staged sample
  int64_t last_stale;    // the sample at which the history last faded
  double least_residual; // since the last departure

  // The steps are counted since either mark changed twofold.
  double residual_mark, size_mark;
  double repelled_steps, erratic_steps, steep_steps;
} ikm_flow_record;

typedef struct {
  ikm_model model;
  ikm_step_control control;
  ikm_affine_test affinity;
  ikm_safeguard safeguard;
  ikm_vector signs; // of T's answers
  ikm_flow_record record;
} ikm_continuation;

void ikm_continuation_reserve(ikm_run *run, ikm_continuation *flow);
// The next sample is its first.
void ikm_continuation_reset(const ikm_run *run, ikm_continuation *flow);

typedef enum {
  IKM_PROBING,  // `next` is written
  IKM_STAYS,    // at its base
  IKM_ADVANCES, // the base is the last sample that was no probe
  IKM_DEPARTS   // and that is leaving a point of smaller residual
} ikm_move;

// The answer may be NULL for a probe.
ikm_move ikm_continuation_take(ikm_run *run, ikm_continuation *flow,
                               const ikm_sample *sample, void *next);

// These write the next query, and tell whether it is finite.
bool ikm_continuation_propose(ikm_run *run, ikm_continuation *flow, void *next);
bool ikm_continuation_step_plainly(ikm_run *run, ikm_continuation *flow,
                                   void *next);
// In place of a query that failed.
void ikm_continuation_retreat(ikm_run *run, ikm_continuation *flow, void *next);

// The caller has written the next query. With `afresh`, the model is dropped.
void ikm_continuation_yield(ikm_run *run, ikm_continuation *flow, bool afresh);

// Whether T seems affine and the history has room. No method that asks about
// the same number of points then gets a much smaller residual.
bool ikm_continuation_is_optimal(const ikm_run *run,
                                 const ikm_continuation *flow);

// Sets status.repelling and status.unreached, for a run that ends at the base.
void ikm_continuation_conclude(ikm_run *run, ikm_continuation *flow);

#endif
