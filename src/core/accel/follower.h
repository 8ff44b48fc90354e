// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Goes where damped iteration from x_1 would go, in far fewer calls. Each guess
// is a long step of that iteration on a model of T, as long as the model has
// earned, and never so long that it would turn back to a point that repels.
// Where iteration leads nowhere, any fixed point is sought instead.
//
// doc/auto.md describes it.

#ifndef IKM_FOLLOWER_H
#define IKM_FOLLOWER_H

#include "accel/gait.h"
#include "accel/shape.h"

typedef enum {
  IKM_FOREIGN_STEP, // not the follower's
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
} ikm_trail;

// What a follower has learnt. All zero before its first sample.
typedef struct {
  int64_t samples, next_probe;
  bool expansive; // some secant has been
  double gain;    // the slope of the steepest one
  bool seeking;   // iteration leads nowhere

  ikm_step_kind step; // that made the query
  bool on_trail, base_on_trail;
  bool walled;  // a wall shortened the guess
  bool held;    // repulsion limited the stride
  int failures; // guesses in a row outside the domain

  double surprise;       // of the staged sample
  int64_t last_surprise; // the sample at which the history last faded
  double least_residual; // since the last departure

  // The steps are counted since either mark changed twofold.
  double residual_mark, size_mark;
  double repelled_steps, erratic_steps, steep_steps;
} ikm_pursuit;

typedef struct {
  ikm_model model;
  ikm_gait gait;
  ikm_shape shape;
  ikm_trail trail;
  ikm_vector signs; // of T's answers
  ikm_pursuit pursuit;
} ikm_follower;

void ikm_follower_reserve(ikm_run *run, ikm_follower *follower);
// The next sample is its first.
void ikm_follower_reset(const ikm_run *run, ikm_follower *follower);

typedef enum {
  IKM_PROBING,  // `next` is written
  IKM_STAYS,    // at its base
  IKM_ADVANCES, // the base is the last sample that was no probe
  IKM_DEPARTS   // and that is leaving a point of smaller residual
} ikm_move;

// The answer may be NULL for a probe.
ikm_move ikm_follower_take(ikm_run *run, ikm_follower *follower,
                           const ikm_sample *sample, void *next);

// These write the next query, and tell whether it is finite.
bool ikm_follower_propose(ikm_run *run, ikm_follower *follower, void *next);
bool ikm_follower_step_plainly(ikm_run *run, ikm_follower *follower,
                               void *next);
// In place of a query that failed.
void ikm_follower_retreat(ikm_run *run, ikm_follower *follower, void *next);

// The caller has written the next query. With `afresh`, the model is dropped.
void ikm_follower_yield(ikm_run *run, ikm_follower *follower, bool afresh);

// Whether T seems affine and the history has room. No method that asks about
// the same number of points then gets a much smaller residual.
bool ikm_follower_is_optimal(const ikm_run *run, const ikm_follower *follower);

// Sets status.repelling and status.unreached, for a run that ends at the base.
void ikm_follower_conclude(ikm_run *run, ikm_follower *follower);

#endif
