// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Gives "auto" its worst-case rate; doc/auto.md has the proof. The guesses get
// a window of calls in which to halve the best residual. If they fail, a
// stretch of Halpern steps follows, which is called an epoch. Its starting
// point is called the anchor. Let D be the distance from x_1 to a fixed point.
// However far the guesses have strayed, every anchor is within a fixed multiple
// of D from that fixed point.

#ifndef IKM_ANCHORING_H
#define IKM_ANCHORING_H

#include "run/run.h"

// The points that an epoch may start from. The caller keeps their vectors.
typedef struct {
  const void *x1;
  ikm_sample best;
} ikm_anchor_choices;

typedef struct {
  double best_residual;
  ikm_vector anchor;     // between epochs: the last point of the last one
  bool has_anchor;       // if false, x_1 serves as the anchor
  double least_distance; // a lower bound on D
  bool guessed;          // some anchor has come from a guess
  double goal;           // the residual that closes the window
  double full_step;      // the full step during the epoch
  int64_t window_start;
  int64_t steps, steps_left; // of the epoch; 0 between epochs
} ikm_anchoring;

void ikm_anchoring_reserve(ikm_space *space, ikm_anchoring *anchoring);
// Call this when the next sample will be at a new x_1.
void ikm_anchoring_reset(ikm_anchoring *anchoring);
// Records the residual of a sample, and tells whether that sample is now the
// best. Set `departs` if iteration is leaving the best point, so that no epoch
// returns there.
bool ikm_anchoring_record(ikm_anchoring *anchoring, double residual,
                          bool departs);

// Call this when plain and Halpern steps alone have led from x_1 to `point`.
// That gives a lower bound on D.
void ikm_anchoring_note_unguessed(const ikm_run *run, ikm_anchoring *anchoring,
                                  const void *x1, const void *point);

bool ikm_anchoring_is_due(const ikm_run *run, ikm_anchoring *anchoring,
                          ikm_anchor_choices choices);
// Postpones the epoch if the best residual is already as small as the epoch
// would guarantee.
bool ikm_anchoring_excuses(const ikm_run *run, ikm_anchoring *anchoring,
                           ikm_anchor_choices choices);

// Begins an epoch, and writes its anchor as the next query.
void ikm_anchoring_begin(const ikm_run *run, ikm_anchoring *anchoring,
                         ikm_anchor_choices choices, void *next);
// Tells whether the epoch goes on. It writes `next` only if it does.
bool ikm_anchoring_step(const ikm_run *run, ikm_anchoring *anchoring,
                        const void *x1, const ikm_sample *sample, void *next);

#endif
