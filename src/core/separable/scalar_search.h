// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds the fixed point of a map of one real number, in about 100 bytes.
//
// Damped iteration moves x in the direction of T(x) - x, and ends at the first
// root of that function on its way. The search goes the same way. Each step
// goes to the root of the parabola through the last three points, as in
// Muller's method, but no further than the parabola can be trusted. Once the
// sign has changed, the root is bracketed. No later query leaves the bracket,
// and bisection takes over whenever the steps stop shrinking, as in Brent's
// method.
//
// If that way leads to no root, the search takes some plain steps, which may
// jump over a pole, and tries again. Last, it tries the opposite direction from
// the start, where any root repels.

#ifndef IKM_SCALAR_SEARCH_H
#define IKM_SCALAR_SEARCH_H

#include "separable/problem.h"

// What all the searches of a run have in common.
typedef struct {
  double epsilon, largest;       // of the numbers that T works with
  double tolerance, tolerance_x; // or IKM_DEFAULT
  double share;                  // of x, by which a result may be off
} ikm_scalar_goal;

// A position is x times `direction`, so that the search always moves up. A
// height is T(x) - x times `sign`, so that it is positive before the root.
typedef struct {
  double start, start_change; // x_1, and T(x_1) - x_1
  double best;                // the x with the least residual
  double position, height;    // of the last point that was kept
  double step, slope;         // from the point that was kept before it
  double older_step;
  double behind, beyond; // the bracket; `beyond` is Inf until there is one
  float known_slope;     // the last one that rounding has not spoilt, or 0
  int8_t direction, sign;
  uint8_t phase, attempt, far_end;
  uint8_t steps, setbacks; // of this attempt
  uint8_t failure;         // the outcome if no attempt finds a root
} ikm_scalar_search;

// A search begins as zeros. Its known_slope may be set to that of a similar T.
// `typical` is the usual size of x, or 0. This returns the next query, or the
// result if it has set the problem's outcome.
double ikm_scalar_tell(ikm_scalar_search *search, ikm_problem *problem,
                       const ikm_scalar_goal *goal, double typical, double x,
                       double answer);

// Another query in place of `x`, nearer to where T has answered.
double ikm_scalar_retreat(const ikm_scalar_search *search, double x);

// What the search would return now, while its query is `x`.
double ikm_scalar_result(const ikm_scalar_search *search, double x);

#endif
