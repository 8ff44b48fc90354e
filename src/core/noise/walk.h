// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// KM in blocks, with a step that it chooses itself, and its running answer.
//
// Long steps forget the start quickly, but scatter the iterates, and where T is
// not affine the scatter biases their mean. So the step stays long while T
// looks straight, and is otherwise the shortest that keeps up with the drift.

#ifndef IKM_WALK_H
#define IKM_WALK_H

#include "noise/ledger.h"
#include "run/state.h"

// The ledger in two entries: all that is kept of it between runs.
typedef struct {
  ikm_vector means; // a point and a residual for each
  ikm_entry halves[2];
} ikm_digest;

typedef struct {
  ikm_sampler sampler;
  ikm_ledger ledger;
  ikm_digest digest;
  ikm_vector origin, iterate, answer; // wide
  double length;                      // of the open block, in calls

  double relaxation;
  double least_relaxation; // above 0 while T looks straight
  double most_relaxation;  // lowered when the steps are unstable
  double record;           // the sampled residual has doubled up to this
  int doublings, cuts;
  double loudest; // noise beyond this much is a sign of unstable steps

  bool jumped;        // the open block tries an extrapolated point
  ikm_vector takeoff; // the iterate before that
  int rest, failures; // blocks before the next jump; failed jumps in a row
} ikm_walk;

void ikm_walk_reserve(ikm_run *run, ikm_walk *walk);

// From run->best.
void ikm_walk_begin(const ikm_run *run, ikm_walk *walk);

// Opens a block of `length` calls, at a jump if one is allowed and promising.
void ikm_walk_open(const ikm_space *space, ikm_walk *walk, double length,
                   bool may_jump);
// False if the sample is of no use.
bool ikm_walk_take(const ikm_space *space, ikm_walk *walk,
                   const ikm_sample *sample);
// Takes back a jump, and drops its block.
void ikm_walk_return(const ikm_space *space, ikm_walk *walk);
// Enters the block, and renews the answer and the step. `calls` counts the
// whole run.
void ikm_walk_close(const ikm_run *run, ikm_walk *walk, double calls);
// Forgets all blocks, and goes on from the one that the sampler has closed.
void ikm_walk_restart(const ikm_space *space, ikm_walk *walk);

// Whether T looked straight as far as `span` times the iterate's offset.
void ikm_walk_note_shape(const ikm_space *space, ikm_walk *walk, bool straight,
                         double span);
// Against a drift that the scatter itself has caused.
void ikm_walk_calm(ikm_walk *walk);
// Whether even the shortest steps have let the residual grow.
bool ikm_walk_diverges(const ikm_walk *walk);
// Whether the window is long enough for x to have forgotten where it was.
bool ikm_walk_has_mixed(const ikm_run *run, const ikm_walk *walk);

void ikm_walk_list_state(const ikm_space *space, ikm_walk *walk,
                         ikm_state *state);
bool ikm_walk_resume(const ikm_space *space, ikm_walk *walk);
// Chooses the window, and takes its mean.
void ikm_walk_renew_answer(const ikm_space *space, ikm_walk *walk);

#endif
