// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Newton's method in a trust region, for when iteration reaches no fixed point.
// It finds one that repels as readily as one that attracts.
//
// Arnoldi's process builds the derivative of g = x - T x on a Krylov space,
// with one finite difference for each direction. The step is the best one of
// limited length in that space (Viswanath's hookstep). Where the space is the
// whole one, this is the method of Levenberg and Marquardt.

#ifndef IKM_NEWTON_H
#define IKM_NEWTON_H

#include "run/run.h"

typedef struct {
  ikm_stored base;
  ikm_vector basis, table; // reserved at the first use
  size_t capacity, order;  // of the Krylov space
  double spacing;          // of the finite differences
  bool differencing;       // the query is for a finite difference
  bool greedy;             // it takes every step, even uphill
  double radius, length;   // of the trust region, and of the step
  double amplification; // the length of the last unbounded step, in residuals
  double foreseen;      // the residual after the step
  double goal;          // the residual that is the next gain
  int idle_steps;       // steps since the last gain
} ikm_newton;

// Writes the first query. False if there is no memory for the basis.
bool ikm_newton_begin(ikm_run *run, ikm_newton *newton, const ikm_sample *start,
                      double radius, bool greedy, void *next);

// Writes the next query and returns true, or returns false if the method has
// stalled. The sample's answer is NULL if T had none.
bool ikm_newton_step(const ikm_run *run, ikm_newton *newton,
                     const ikm_sample *sample, void *next);

// Tells whether the last derivative covers all directions, and shows that plain
// iteration moves away from this point.
bool ikm_newton_repels(const ikm_run *run, const ikm_newton *newton);

#endif
