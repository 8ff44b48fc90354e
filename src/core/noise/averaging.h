// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The regression without its slope. KM steps inside a batch make its points
// depend on its own noise, which would fake a slope of 0. But where T is
// affine, the residual at D c is F c, less noise, whatever the slope. So the c
// that sum to 1 are chosen to make least
//
//   |F c|^2 + (the variance of that noise) + (what a kink might add).
//
// Once x has settled, that is Polyak and Ruppert's tail average.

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
// Anderson's extrapolation. Its noise counts for little, because the steps that
// follow mend most of what that does.
ikm_average ikm_extrapolation(const ikm_gram *gram);

#endif
