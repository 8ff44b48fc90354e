// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// When a step is taken back, with or without noise, and how much shorter the
// next try is.

#ifndef IKM_SETBACK_H
#define IKM_SETBACK_H

#include <math.h>
#include <stdbool.h>

#define IKM_SETBACK 4.0 // the rise of the residual that is too much for a step

// A secant across a long step can be far steeper than T is at its start, and
// would shorten the steps to nothing.
#define IKM_MOST_SHORTENING 100.0

// Such a step may have passed over the fixed point, and over a pole too, so
// the direction of the new residual says nothing.
static inline bool ikm_is_setback(double residual_before,
                                  double residual_after) {
  return residual_after > IKM_SETBACK * residual_before;
}

// The share of a step to try next, if x - T x has changed over that step by
// `change` times its first length.
static inline double ikm_shortening(double change) {
  return 1 / fmin(fmax(change, 1), IKM_MOST_SHORTENING);
}

#endif
