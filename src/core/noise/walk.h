// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// KM in blocks, with a step that it chooses itself, and its running answer.

#ifndef IKM_WALK_H
#define IKM_WALK_H

#include "noise/leap.h"
#include "noise/step.h"
#include "run/state.h"

// The wings lie this many times as far from the answer as the iterate does, and
// on the other side IKM_FAR_WING times that.
#define IKM_WINGSPAN 6.0
#define IKM_FAR_WING 3.0

typedef struct {
  ikm_sampler sampler;
  ikm_ledger ledger;
  ikm_step step;
  ikm_leap leap;
  ikm_pull pull;
  ikm_vector origin, iterate, answer; // wide
  double length;                      // of the open block, in calls
  bool has_news; // a block was entered after the walk last went to its answer
  // The ledger in two entries: all that is kept of it between runs. Their means
  // pass through its work columns.
  ikm_entry digest[2];
} ikm_walk;

void ikm_walk_reserve(ikm_run *run, ikm_walk *walk);

// From run->best. One pair can much understate the noise, so the first counts
// too.
void ikm_walk_begin(const ikm_run *run, ikm_walk *walk, double first_sigma);

// Opens a block of `length` calls, after a leap if one is allowed and
// promising.
void ikm_walk_open(const ikm_space *space, ikm_walk *walk, double length,
                   bool may_leap);
// False if the sample is of no use, or shows that a leap has failed.
bool ikm_walk_take(const ikm_space *space, ikm_walk *walk,
                   const ikm_sample *sample);
// Whether the open block may be given up, for a retreat to an earlier point.
bool ikm_walk_is_on_trial(const ikm_walk *walk);
void ikm_walk_retreat(const ikm_space *space, ikm_walk *walk);
// Enters the block, and renews the answer and the step. `calls` counts the
// whole run.
void ikm_walk_close(const ikm_run *run, ikm_walk *walk, double calls);
// Forgets all blocks, and goes on from the one that the sampler has closed.
void ikm_walk_restart(const ikm_space *space, ikm_walk *walk);

// Whether T looked straight as far as the wings.
void ikm_walk_note_shape(const ikm_space *space, ikm_walk *walk, bool straight);
// How far from the answer the nearer wing lies.
double ikm_walk_wing_reach(const ikm_space *space, const ikm_walk *walk);
// Whether the window is long enough for x to have forgotten where it was.
bool ikm_walk_has_mixed(const ikm_run *run, const ikm_walk *walk);

void ikm_walk_list_state(const ikm_space *space, ikm_walk *walk,
                         ikm_state *state);
bool ikm_walk_resume(const ikm_space *space, ikm_walk *walk);
// Chooses the window, and takes its mean.
void ikm_walk_renew_answer(const ikm_space *space, ikm_walk *walk);

#endif
