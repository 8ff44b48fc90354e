// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The slowest direction, for a run that takes KM steps.
//
// The steps show that T pulls back along the directions that they have had the
// time to cross and recross. A slower one hides among those. Pairs of calls at
// x + d and x - d find it by the power method: their difference is the product
// of the slope with d, and a KM step on d leaves the slowest part of d.

#ifndef IKM_SLOW_DIRECTION_H
#define IKM_SLOW_DIRECTION_H

#include "noise/batches.h"

enum { IKM_LONGEST_SLOW_ROUND = 8 }; // calls

typedef struct {
  double pairs; // made so far
  int sides;    // the calls that are left of this round
  double width, widest;
  // The slope along the direction, times batches->step_unit, and its error.
  double rate, error;
  double steepness; // the last change of the residual, over the width
  int steady;       // the pairs in a row that have agreed with it
  // Wide vectors: d, which has the length `width`, and the last change of the
  // residual and of d.
  ikm_vector offset, change, velocity;
} ikm_slow_direction;

// Plans a round of pairs, if one is due before a batch of `calls` calls.
void ikm_plan_slow_round(ikm_space *space, ikm_slow_direction *slow,
                         const ikm_batches *batches,
                         const ikm_variance *variance, double calls);
// Takes in a call whose noise has the size `noise`. KM steps of the length
// `step` are stable.
void ikm_slow_tell(const ikm_space *space, ikm_slow_direction *slow,
                   const ikm_batches *batches, const ikm_sample *sample,
                   double noise, double dimension, double step);

// Whether enough pairs have been made to rely on the direction.
bool ikm_slow_direction_is_found(const ikm_slow_direction *slow);

#endif
