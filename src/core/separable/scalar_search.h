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

// The numbers of a search. A position is x times `direction`, so that the
// search always moves up. A height is T(x) - x times `sign`, so that it is
// positive before the root.
#define IKM_SCALAR_NUMBERS(NUMBER)                                             \
  NUMBER(start)        /* x_1 */                                               \
  NUMBER(start_change) /* T(x_1) - x_1 */                                      \
  NUMBER(best)         /* the x with the least residual */                     \
  NUMBER(residual)     /* there, or at the result */                           \
  NUMBER(position)     /* of the last point that was kept */                   \
  NUMBER(height)                                                               \
  NUMBER(step) /* from the point that was kept before it */                    \
  NUMBER(slope)                                                                \
  NUMBER(older_step)                                                           \
  NUMBER(behind)      /* the ends of the bracket */                            \
  NUMBER(beyond)      /* Inf until there is one */                             \
  NUMBER(known_slope) /* the last that rounding has not spoilt, or 0 */

// Its small integers are stored in one word. Each has its first bit there, and
// its count of bits.
#define IKM_SCALAR_INTEGERS(INTEGER)                                           \
  INTEGER(phase, 0, 4)                                                         \
  INTEGER(far_end, 4, 2)                                                       \
  INTEGER(attempt, 6, 2)                                                       \
  INTEGER(falls, 8, 1)      /* T(x) < x where this attempt began */            \
  INTEGER(failure, 9, 7)    /* the outcome if no attempt finds a root */       \
  INTEGER(setbacks, 16, 24) /* of this attempt */                              \
  INTEGER(steps, 40, 24)    /* of this attempt */

// All fields have 64 bits, since a loop is vectorised best if it has only one
// size of number. A search begins as zeros, but its known_slope may be that of
// a similar T.
#define IKM_DECLARE_NUMBER(name) double name;
#define IKM_DECLARE_INTEGER(name, first, bits) int64_t name;
typedef struct {
  IKM_SCALAR_NUMBERS(IKM_DECLARE_NUMBER)
  IKM_SCALAR_INTEGERS(IKM_DECLARE_INTEGER)
} ikm_scalar_search;

// Takes any answer. It returns the next query, or the result if it has ended
// the search and set the problem.
double ikm_scalar_tell(ikm_scalar_search *search, ikm_problem *problem,
                       const ikm_reading *now);

// Records that a search has converged at the query. The fields are written one
// by one, since the copy of a whole struct would stall the processor.
static inline void ikm_scalar_succeed(ikm_problem *problem,
                                      const ikm_reading *now) {
  const double size = isinf(now->x) ? 0 : fabs(now->x);
  problem->residual = fabs(now->change);
  problem->tolerance =
      now->goal.tolerance >= 0
          ? now->goal.tolerance
          : 2 * problem->residual + 64 * now->goal.epsilon * size;
  problem->outcome = IKM_CONVERGED;
}

// Another query in place of `x`, nearer to where T has answered.
double ikm_scalar_retreat(const ikm_scalar_search *search, double x);

// What the search would return now, while its query is `x`.
double ikm_scalar_result(const ikm_scalar_search *search, double x);

#endif
