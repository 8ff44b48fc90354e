// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A solver is a method and one of two drivers. The method makes the steps; the
// driver decides when to stop and what to return.

#ifndef IKM_SOLVER_H
#define IKM_SOLVER_H

#include "drift.h"
#include "method.h"
#include "progress.h"

// Answers that must agree before a point counts as converged, when T is seen
// to draw random numbers. One sampled residual can be 0 far from the solution.
enum { IKM_RANDOM_CONFIRMATIONS = 64 };

typedef struct {
  ikm_mean mean;
  ikm_vector iterate; // scratch while averaging, and x_K at the end
  bool settled;       // the query is the iterate
  int64_t confirmations;
} ikm_horizon_driver;

// A series of calls at one point, to see whether T answers alike.
typedef struct {
  ikm_vector first_answer;
  int remaining;
  double residual; // the largest so far
} ikm_repeats;

typedef struct {
  ikm_progress progress;
  ikm_repeats repeats;
  ikm_scout scout;
  int64_t calls;
} ikm_tolerance_driver;

struct ikm_solver {
  ikm_run run;
  const ikm_method *method;
  bool to_tolerance; // which driver
  bool stop_requested;
  bool draws_random_numbers;
  ikm_mean batch;
  ikm_horizon_driver horizon;
  ikm_tolerance_driver tolerance;
};

void ikm_horizon_reserve(ikm_solver *solver);
ikm_request ikm_horizon_tell(ikm_solver *solver, ikm_sample *sample,
                             void *next);

void ikm_tolerance_reserve(ikm_solver *solver);
ikm_request ikm_tolerance_tell(ikm_solver *solver, ikm_sample *sample,
                               void *next);

// Ends the run with `result`, whose residual is given.
ikm_request ikm_finish(ikm_solver *solver, ikm_outcome outcome,
                       const void *result, double residual, void *next);

// Why a step from `point` was not finite.
ikm_outcome ikm_blame_for_overflow(const ikm_space *space, const void *point);

#endif
