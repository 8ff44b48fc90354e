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
  ikm_stored best;
  ikm_vector anchor;     // between epochs: the last point of the last one
  bool has_anchor;       // or else x_1 stands in
  double least_distance; // a lower bound on D
  bool guessed;          // some anchor has come from a guess
  double goal;           // the residual that closes the window
  double full_step;      // of the epoch
  int64_t window_start;
  int64_t steps, steps_left; // of the epoch; 0 between epochs
} ikm_anchoring;

void ikm_anchoring_reserve(ikm_space *space, ikm_anchoring *anchoring);
// The next sample is at a new x_1.
void ikm_anchoring_reset(ikm_anchoring *anchoring);
// If iteration `departs` from the best point, no epoch shall return there.
void ikm_anchoring_record(const ikm_run *run, ikm_anchoring *anchoring,
                          const ikm_sample *sample, bool departs);

// Plain and Halpern steps from x_1 have reached `point`, which says how large D
// is at least.
void ikm_anchoring_note_unguessed(const ikm_run *run, ikm_anchoring *anchoring,
                                  const void *x1, const void *point);

bool ikm_anchoring_is_due(const ikm_run *run, ikm_anchoring *anchoring,
                          const void *x1);
// Postpones the epoch if the best residual is already what it would promise.
bool ikm_anchoring_excuses(const ikm_run *run, ikm_anchoring *anchoring,
                           const void *x1);

// Writes the anchor.
void ikm_anchoring_begin(const ikm_run *run, ikm_anchoring *anchoring,
                         const void *x1, void *next);
// Whether the epoch goes on; only then is `next` written.
bool ikm_anchoring_step(const ikm_run *run, ikm_anchoring *anchoring,
                        const void *x1, const ikm_sample *sample, void *next);

#endif
