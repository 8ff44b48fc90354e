// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The vectors of error_bars.h, entry by entry. There are two ways to them.
//
// Sandwich: what the regression leaves of a batch's residual is its noise, and
// the inverse of the fitted derivative turns that into an error of x.
//
// Batch means: where KM steps have let x forget its past, the mean points
// themselves scatter like the error. What x remembers of a batch's start is
// taken out by a Newton step, whose slope comes from regressing on that start:
// an instrument, since it precedes the batch's noise.

#ifndef IKM_ERROR_VECTORS_H
#define IKM_ERROR_VECTORS_H

#include "noise/regression.h"

enum { IKM_MOST_VECTORS = IKM_MOST_BATCHES + 1 };

typedef struct {
  ikm_missing_bars missing;
  int count;
  // Of the residual at the estimate: the variance of its noise, the square of
  // its bias, and the weights of the batches in what is foreseen of it.
  double noise, bias;
  ikm_row drift;

  // The sandwich: vector k is (F + mu D) c[k].
  ikm_row c[IKM_MOST_VECTORS];
  double mu;
  // Batch means, if their steps add up to a `flow`.
  ikm_row shares;
  double flow, factor;
} ikm_error_vectors;

// `model` is centred on the estimate.
void ikm_error_vectors_of(ikm_error_vectors *vectors,
                          const ikm_regression *model, double kink);
// Writes entry i of each.
void ikm_error_entries(const ikm_space *space, const ikm_error_vectors *vectors,
                       const ikm_batches *batches, const double *x, size_t i,
                       double *entries);

#endif
