// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a solver tells about its run. Part of the interface; include ikm.h.

#ifndef IKM_STATUS_H
#define IKM_STATUS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
  IKM_RUNNING,
  IKM_CONVERGED,
  IKM_COMPLETED,
  IKM_OUT_OF_BUDGET,
  IKM_STOPPED,
  IKM_NOT_FINITE,
  IKM_OVERFLOWED,
  IKM_AT_ROUNDING_LEVEL,
  IKM_STALLED,
  IKM_NOISY,
  IKM_NO_FIXED_POINT,
  IKM_DIVERGED,
  IKM_NONE_FOUND, // every method has been tried, again and again
  IKM_OUT_OF_MEMORY
} ikm_outcome;

// The kind of step that has led to a query.
typedef enum {
  IKM_BY_METHOD, // the method has only one kind
  IKM_BY_PLAIN_STEP,
  IKM_BY_DAMPED_STEP,
  IKM_BY_LONG_STEP,
  IKM_BY_GUESS,
  IKM_BY_WARM_GUESS,
  IKM_BY_BFGS,
  IKM_BY_HALPERN,
  IKM_BY_AVERAGING,
  IKM_BY_NEWTON,
  IKM_BY_DIFFERENCE,
  IKM_BY_PROBE,
  IKM_BY_LINE_SEARCH,
  IKM_BY_BISECTION,
  IKM_BY_SAMPLING
} ikm_procedure;

// What a run returns in place of a fixed point, where T jumps.
typedef enum {
  IKM_NO_SUBSTITUTE,
  IKM_FLIPPING_POINT, // T changes only the signs or phases of its entries
  IKM_BALANCE_POINT   // the answers around it average to it
} ikm_substitute;

// Why a run under noise leaves out error bars.
typedef enum {
  IKM_BARS_GIVEN,
  IKM_TOO_FEW_CALLS,
  IKM_STILL_MOVING,
  IKM_SLOW_DIRECTION, // nothing was seen to pull x back along it
  IKM_NO_NOISE_SEEN   // though T draws random numbers
} ikm_missing_bars;

typedef struct {
  ikm_outcome outcome;
  int64_t iteration; // the k of the current query; 0 for Fast KM's z_0
  ikm_procedure procedure;
  bool speculative; // the query is a guess, which may be refused
  bool remeasuring; // the query only measures an iterate already reached
  double residual;  // of the result; NaN when it could not be measured
  double tolerance; // the one in force

  double samples; // the sample size of the query, if T takes one

  // NaN while unknown.
  double sigma;             // the root-mean-square noise; 0 for an exact T
  double residual_estimate; // free of noise; unused where sigma is 0
  double calls_needed;      // further ones, to meet the tolerance under noise

  // Evidence for the wording of the end.
  double first_residual;
  double noise;        // distance between two answers at one point
  double empty_radius; // IKM_NO_FIXED_POINT: there is none this near
  bool drifting;       // of late the iterates moved and the residual did not
  bool diverging;      // the iterates of a horizon run have kept growing
  bool overshooting;   // if so: each step turns against the one before it
  bool unsolved;       // a horizon run on an exact T ended far from a solution
  double jump;         // IKM_STALLED: T is discontinuous by this much, or 0
  double distance;     // to the fixed point, as estimated; 0 if it was not
  bool unsettled;      // the residual passes, but x is not accurate enough
  bool repelling;      // plain iteration moves away from the result
  ikm_missing_bars missing_bars;
  bool unreached; // damped iteration from x_1 does not lead there either
  ikm_substitute substitute;
  bool contradicted; // new calls contradicted those of the resumed run
  bool abandoned;    // iteration left the result, and has found no better
} ikm_status;

#endif
