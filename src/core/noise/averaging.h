// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Estimates x without measuring a slope. When a batch takes KM steps, its
// points depend on its own noise, and a regression would wrongly find a slope
// of 0. Let D hold the batches' offsets from the centre, and F their mean
// residuals. Where T is affine, the residual at D c is F c apart from noise,
// whatever the slope. So we choose the weights c, which sum to 1, that minimise
//
//   |F c - D c / tau|^2 + (the variance of that noise) + (what a kink may add).
//
// That is an implicit Euler step of time tau from the centre, within the span
// of the batches. With tau = Inf it is Anderson's extrapolation, and once x has
// settled, Polyak and Ruppert's tail average.

#ifndef IKM_AVERAGING_H
#define IKM_AVERAGING_H

#include "noise/gram.h"

typedef struct {
  ikm_row c;
  double drift, noise; // the first two terms of that sum
  // The most that a nonexpansive T can add to the residual. A `kink` is the
  // share of it that is expected.
  double slack;
} ikm_average;

// Returns the best average whose weights are not negative, so that it never
// extrapolates.
ikm_average ikm_tail_average(const ikm_gram *gram, double kink);

// Writes the weights c of the Euler step of length `time`.
void ikm_extrapolation(const ikm_gram *gram, double time, double *c);

#endif
