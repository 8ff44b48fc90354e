// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The error of the estimate, once the run takes KM steps.
//
// Where the steps have let x forget its past, the mean points of the batches
// scatter like the error. What x still remembers of a batch's start is taken
// out by a Newton step on the batch's mean residual. Along the slowest
// direction, pairs of calls have measured the slope for that step. For the
// rest, each entry is regressed on the start, which does not depend on the
// batch's noise.

#ifndef IKM_BATCH_MEANS_H
#define IKM_BATCH_MEANS_H

#include "noise/estimator.h"

// One vector for each batch, one for the Newton step that the estimate has not
// taken, and one for the bias of bend.h.
enum {
  IKM_NEWTON_VECTOR = IKM_FEW_BATCHES,
  IKM_BIAS_VECTOR,
  IKM_ERROR_VECTORS
};

typedef struct {
  const ikm_noise_estimator *estimator;
  double unit;
  ikm_row shares; // of the batches in the scatter
  double flow;    // the sum of their steps
  double factor;  // from their scatter to the error of their mean
  // The parts of each batch's vectors along the slow direction, as multiples of
  // its offset, and the time that Newton's step takes there.
  ikm_row slow_starts, slow_points, slow_residuals;
  double slow_time;
  double slow_bias; // the same part of the bend's bias
} ikm_batch_means;

ikm_missing_bars ikm_batch_means_of(const ikm_run *run,
                                    const ikm_noise_estimator *estimator,
                                    ikm_batch_means *means);
// Writes entry i of IKM_ERROR_VECTORS vectors, or NaN if that entry has not
// been seen to return.
void ikm_batch_mean_entries(const ikm_space *space,
                            const ikm_batch_means *means, size_t i,
                            double *entries);

#endif
