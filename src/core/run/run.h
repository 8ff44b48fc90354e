// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the method and the driver of one run share.

#ifndef IKM_RUN_H
#define IKM_RUN_H

#include "ikm.h"
#include "vector/space.h"

// A query and its answer. The norms are there once it has been measured.
typedef struct {
  const void *point, *answer;
  double residual;
  double size; // the norm of the point
} ikm_sample;

// A sample whose vectors are the run's own.
typedef struct {
  ikm_vector point, answer;
  double residual, size;
} ikm_stored;

void ikm_reserve_stored(ikm_space *space, ikm_stored *stored);
void ikm_store(const ikm_space *space, ikm_stored *stored,
               const ikm_sample *sample);

static inline ikm_sample ikm_sample_of(const ikm_stored *stored) {
  return (ikm_sample){stored->point.data, stored->answer.data, stored->residual,
                      stored->size};
}

typedef struct {
  ikm_vector point;
  double residual, size;
  double unscaled;   // the residual in the user's units
  int64_t iteration; // 0 until it is set
} ikm_landmark;

typedef struct {
  ikm_config config;
  ikm_space space;
  ikm_status status;
  int64_t calls;  // answers told since the start or the resumption
  double epsilon; // of the answers, which may be coarser than the vectors
  bool stop_requested, draws_random_numbers;
  bool presumed_exact; // an earlier run has found no noise in a similar T
  bool may_restart;    // residuals are measured, and there is no last step

  // What a method says of its query, beyond status.speculative.
  bool probing;     // it only tests T, and is no candidate for the result
  bool may_retreat; // another can take its place, though it is no guess
  bool departed;    // iteration has left the best point, which repels
  bool affine;      // T has passed for one affine map so far

  double full_step; // in residuals: the step that suits the slope of T
  bool expansive;   // T has moved two points apart
  bool trying;      // another way, so that a stall is no reason to give up yet
  bool exhausted;   // it has nothing more to try

  // What a driver says before `retreat`: iteration has run out of range.
  bool lost;

  // Kept by the drivers that search for a small residual.
  ikm_vector x1;
  ikm_landmark best;
  ikm_landmark substitute; // marked by the method; see status.substitute
  // If `scaled`, the driver's norms are those of vectors divided by the scales.
  ikm_vector scales;
  bool scaled;
  double unscaled; // the residual of the last sample, in the user's units

  void *method_state, *driver_state; // each its owner's, zeroed at first
} ikm_run;

// Sets the sample's norms. False if it has no answer, or they are not finite.
bool ikm_measure_sample(const ikm_run *run, ikm_sample *sample);

// The scales of the driver's norms, or NULL.
static inline const void *ikm_scales_of(const ikm_run *run) {
  return run->scaled ? run->scales.data : NULL;
}

// In those scales.
double ikm_run_distance(const ikm_run *run, const void *a, const void *b);

// Copies the point only if the landmark has room for one.
void ikm_mark(const ikm_run *run, ikm_landmark *landmark,
              const ikm_sample *sample);

void ikm_copy_landmark(const ikm_run *run, ikm_landmark *to,
                       const ikm_landmark *from);

// Ends the run with `result`, whose residual is given.
ikm_request ikm_finish(ikm_run *run, ikm_outcome outcome, const void *result,
                       double residual, void *next);

// The most calls that the run may make.
static inline int64_t ikm_budget(const ikm_config *config) {
  return config->goal == IKM_TO_HORIZON ? config->horizon : config->max_calls;
}

// Before a limit on the calls or the iterations; Inf without one.
double ikm_calls_left(const ikm_run *run);

// Why a step from `point` was not finite.
ikm_outcome ikm_blame_for_overflow(const ikm_run *run, const void *point);

// The residual that rounding alone can cause at a point of this norm, when T is
// one operation, and when it is a long computation.
double ikm_rounding_level(const ikm_run *run, double size);
double ikm_loose_rounding_level(const ikm_run *run, double size);

#endif
