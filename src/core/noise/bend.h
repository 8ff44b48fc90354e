// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The bias that KM steps cause where T bends.
//
// The steps scatter about the estimate, and the mean residual of scattered
// points differs from the residual at their mean. That bias is far below the
// noise of a call. A pair of calls at x + s d and x - s d, where d is one draw
// of the scatter, magnifies it: s^2 times where T is smooth, and s times at a
// kink. The run divides by the geometric mean of the two.

#ifndef IKM_BEND_H
#define IKM_BEND_H

#include "noise/batches.h"

typedef struct {
  int sides;            // the calls that are left of this pair
  double due;           // the calls of the run at which the next pair is due
  double magnification; // s
  double size, noise;   // the norms of the bias, and of the noise in it
  // Wide vectors: s d, the pair's sum so far, and the mean bias of recent
  // pairs.
  ikm_vector offset, sum, bias;
} ikm_bend;

// Plans a pair, if one is due after so many calls. The last batch has taken
// steps.
void ikm_plan_bend_pair(ikm_space *space, ikm_bend *bend,
                        const ikm_batches *batches, double calls);
// Takes in a call whose noise has the size `noise`.
void ikm_bend_tell(const ikm_space *space, ikm_bend *bend,
                   const ikm_batches *batches, const ikm_sample *sample,
                   double noise);

// The norm of the bias, without its noise.
static inline double ikm_bend_size(const ikm_bend *bend) {
  return bend->size > bend->noise
             ? bend->size * sqrt(1 - pow(bend->noise / bend->size, 2))
             : 0;
}

#endif
