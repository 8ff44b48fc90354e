// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The step of the walk.
//
// Long steps forget the start quickly, but scatter the iterates, and where T is
// not affine the scatter biases their mean. So the step stays long while T
// looks straight, and is otherwise the shortest that keeps up with the drift.

#ifndef IKM_STEP_H
#define IKM_STEP_H

#include "noise/ledger.h"

typedef struct {
  double length; // the relaxation for each call
  double least;  // above 0 while T looks straight
  double most;   // lowered when the steps are unstable
  bool gentle;   // T showed little bend when last seen, or none
  double record; // the sampled residual has doubled up to this
  int doublings, cuts;
} ikm_step;

void ikm_step_begin(ikm_step *step, double first_residual, double sigma);

// After a block. `slowness` is about how many full steps x takes to settle, and
// `calls` counts the whole run.
void ikm_step_adapt(const ikm_space *space, ikm_step *step,
                    const ikm_ledger *ledger, double slowness, double calls);
// Whether so many calls let x forget where it was.
bool ikm_step_mixes(const ikm_step *step, double calls, double slowness);
// T may only have looked straight from afar, unless it was seen from `near`.
void ikm_step_note_shape(ikm_step *step, bool straight, bool near);

bool ikm_step_sees_sharp_bend(const ikm_step *step);

// Against unstable steps, which a residual that keeps growing shows.
void ikm_step_shorten(ikm_step *step);
void ikm_step_watch_growth(ikm_step *step, double residual, double sigma);
// Against a drift that the scatter itself has caused.
void ikm_step_calm(ikm_step *step);
// Whether even the shortest steps have been unstable.
bool ikm_step_diverges(const ikm_step *step);

#endif
