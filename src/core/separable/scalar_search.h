// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds the fixed point of a map of one real number.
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

#include <math.h>

// What all the searches of a run have in common.
typedef struct {
  double epsilon, largest;       // of the numbers that T works with
  double tolerance, tolerance_x; // or IKM_DEFAULT
  double share;                  // of x, by which a result may be off
} ikm_scalar_goal;

// One answer, with all that is needed to act on it.
typedef struct {
  ikm_scalar_goal goal;
  double x, answer, change; // the last is T(x) - x
  double typical;           // the usual size of x, or 0
} ikm_reading;

// The fields of a search, each with the type that it is stored in. A position
// is x times `direction`, so that the search always moves up. A height is T(x)
// - x times `sign`, so that it is positive before the root.
#define IKM_SCALAR_FIELDS(FIELD)                                               \
  FIELD(double, start)        /* x_1 */                                        \
  FIELD(double, start_change) /* T(x_1) - x_1 */                               \
  FIELD(double, best)         /* the x with the least residual */              \
  FIELD(double, residual)     /* there, or at the result */                    \
  FIELD(double, position)     /* of the last point that was kept */            \
  FIELD(double, height)                                                        \
  FIELD(double, step) /* from the point that was kept before it */             \
  FIELD(double, slope)                                                         \
  FIELD(double, older_step)                                                    \
  FIELD(double, behind)     /* the ends of the bracket */                      \
  FIELD(double, beyond)     /* Inf until there is one */                       \
  FIELD(float, known_slope) /* the last that rounding has not spoilt, or 0 */  \
  FIELD(float, direction)                                                      \
  FIELD(float, sign)                                                           \
  FIELD(float, phase)                                                          \
  FIELD(float, attempt)                                                        \
  FIELD(float, far_end)                                                        \
  FIELD(float, steps)    /* of this attempt */                                 \
  FIELD(float, setbacks) /* of this attempt */                                 \
  FIELD(float, failure)  /* the outcome if no attempt finds a root */

// All fields are doubles while they are worked on, since a loop is vectorised
// best if it has only one type. A search begins as zeros, but its known_slope
// may be that of a similar T.
#define IKM_DECLARE_NUMBER(type, name) double name;
typedef struct {
  IKM_SCALAR_FIELDS(IKM_DECLARE_NUMBER)
} ikm_scalar_search;

// Takes any answer. It returns the next query, or the result if it has ended
// the search and set the problem.
double ikm_scalar_tell(ikm_scalar_search *search, ikm_problem *problem,
                       const ikm_reading *now);

// What a search that has converged at the query records.
static inline ikm_problem ikm_scalar_success(const ikm_reading *now) {
  const double size = isinf(now->x) ? 0 : fabs(now->x);
  return (ikm_problem){.residual = fabs(now->change),
                       .tolerance = now->goal.tolerance >= 0
                                        ? now->goal.tolerance
                                        : 2 * fabs(now->change) +
                                              64 * now->goal.epsilon * size,
                       .outcome = IKM_CONVERGED};
}

// Another query in place of `x`, nearer to where T has answered.
double ikm_scalar_retreat(const ikm_scalar_search *search, double x);

// What the search would return now, while its query is `x`.
double ikm_scalar_result(const ikm_scalar_search *search, double x);

#endif
