// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The data that the method and the driver of one run share.

#ifndef IKM_RUN_H
#define IKM_RUN_H

#include "ikm.h"
#include "vector/space.h"

// A sample is a query together with T's answer. Its norms are set once it has
// been measured.
typedef struct {
  const void *point, *answer;
  double residual;
  double size; // the norm of the point
} ikm_sample;

// A stored sample has copies of its vectors, which belong to the run.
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

  // The method sets the next fields, besides status.speculative.
  bool probing;     // the query only tests T, and cannot become the result
  bool may_retreat; // the query is no guess, but another can take its place
  bool departed;    // iteration has left the best point, which repels
  bool affine;      // T has passed for one affine map so far

  double full_step; // in residuals: the step that suits the slope of T
  bool expansive;   // T has moved two points apart
  // It is trying another way, so a stall is no reason to give up yet.
  bool trying;
  bool exhausted; // the method has nothing more to try

  // The driver sets this before it calls `retreat`, if iteration has run out of
  // range.
  bool lost;
  // What it says before `step`: the sample is at x_1 again; and from then on,
  // guesses must stay where T moves them on in the direction of its first step.
  bool starts_again, stays_below;

  // Kept by the drivers that search for a small residual.
  ikm_vector x1;
  ikm_landmark best;
  ikm_landmark substitute; // marked by the method; see status.substitute
  // If `scaled`, the driver's norms are those of vectors divided by the scales.
  ikm_vector scales;
  bool scaled;
  double unscaled; // the residual of the last sample, in the user's units

  void *method_state, *driver_state; // both start as zeros
} ikm_run;

// Sets the sample's norms. False if it has no answer, or they are not finite.
bool ikm_measure_sample(const ikm_run *run, ikm_sample *sample);

// The scales of the driver's norms, or NULL.
static inline const void *ikm_scales_of(const ikm_run *run) {
  return run->scaled ? run->scales.data : NULL;
}

// Returns the distance from a to b in those scales.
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

// Returns the calls that are left before a limit on the calls or the
// iterations. It is Inf if there is no limit.
double ikm_calls_left(const ikm_run *run);

// Returns the reason why a step from `point` was not finite.
ikm_outcome ikm_blame_for_overflow(const ikm_run *run, const void *point);

// Both return the residual that rounding alone can cause at a point of norm
// `size`. The first is for a T that is one operation, and the second for a long
// computation.
double ikm_rounding_level(const ikm_run *run, double size);
double ikm_loose_rounding_level(const ikm_run *run, double size);

#endif
