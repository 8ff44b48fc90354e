// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The regression without its slope. KM steps inside a batch make its points
// depend on its own noise, which would fake a slope of 0. But where T is
// affine, the residual at D c is F c, less noise, whatever the slope. So the c
// that sum to 1 are chosen to make least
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
  double drift, noise; // the first two terms
  // The most that a nonexpansive T can add to the residual. A `kink` is the
  // share of it that is expected.
  double slack;
} ikm_average;

// With no negative weight, so that it never extrapolates.
ikm_average ikm_tail_average(const ikm_gram *gram, double kink);

// Writes the weights of the step.
void ikm_extrapolation(const ikm_gram *gram, double time, double *c);

#endif
