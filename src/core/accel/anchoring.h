// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Halpern epochs that give "auto" its worst case; doc/auto.md has the
// argument. A window of guesses must halve the best residual, or an epoch
// follows. Every anchor is provably within a fixed multiple of D, the distance
// from x_1 to a fixed point, however far the guesses have strayed.

#ifndef IKM_ANCHORING_H
#define IKM_ANCHORING_H

#include "run/run.h"

typedef struct {
  // For the next anchor: the best point, unless that has been found astray.
  ikm_vector candidate, candidate_answer;
  ikm_vector anchor; // between epochs: the last point of the last one
  bool has_anchor;   // or else x_1 stands in
  double least_residual;
  double least_distance; // a lower bound on D
  bool unguessed;        // no anchor so far has come from a guess
  double goal;           // the residual that closes the window
  int64_t window_start;
  int64_t steps, steps_left; // of the epoch; 0 between epochs
  bool detour;               // the epoch is not anchored at the best point
} ikm_anchoring;

void ikm_anchoring_reserve(ikm_space *space, ikm_anchoring *anchoring);
// The next sample is at a new x_1.
void ikm_anchoring_reset(ikm_anchoring *anchoring);
void ikm_anchoring_record(const ikm_run *run, ikm_anchoring *anchoring,
                          const ikm_sample *sample);

// The iteration is leaving the best point, and no epoch shall return there.
void ikm_anchoring_forget_best(ikm_anchoring *anchoring);

// T has failed in an epoch, whose anchor was therefore outside its domain. The
// guesses get a new window, and no epoch starts there again.
void ikm_anchoring_abandon(ikm_anchoring *anchoring);

// Plain and Halpern steps from x_1 have reached `point`, which says how large D
// is at least.
void ikm_anchoring_note_unguessed(const ikm_run *run, ikm_anchoring *anchoring,
                                  const void *x1, const void *point);

bool ikm_anchoring_is_due(const ikm_run *run, ikm_anchoring *anchoring);
void ikm_anchoring_postpone(const ikm_run *run, ikm_anchoring *anchoring);
// Postpones the epoch if the best residual is already what it would promise.
bool ikm_anchoring_excuses(const ikm_run *run, ikm_anchoring *anchoring,
                           const void *x1);

// Writes the anchor. False if the guesses had led away from the fixed points,
// so that what they taught should be forgotten.
bool ikm_anchoring_begin(const ikm_run *run, ikm_anchoring *anchoring,
                         const void *x1, void *next);

typedef enum {
  IKM_EPOCH_GOES_ON,   // `next` is written
  IKM_EPOCH_ENDS_HERE, // `next` is untouched
  IKM_EPOCH_RETURNS    // `next` is a step from the best point, which is far off
} ikm_epoch_turn;

ikm_epoch_turn ikm_anchoring_step(const ikm_run *run, ikm_anchoring *anchoring,
                                  const void *x1, const ikm_sample *sample,
                                  void *next);

#endif
