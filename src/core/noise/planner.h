// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The state of a noisy run, and what it decides between two batches: the new
// estimate, and what the next batch is for.

#ifndef IKM_PLANNER_H
#define IKM_PLANNER_H

#include "noise/design.h"
#include "noise/safeguard.h"
#include "noise/transient.h"

typedef enum {
  IKM_SAMPLING,
  IKM_CHECKING,   // at the estimate, for the safeguard
  IKM_CONFIRMING, // at the estimate, for a tolerance
  IKM_COMPARING,  // at the result of the fall-back
  IKM_FALLING_BACK,
  IKM_TRANSIENT
} ikm_phase;

typedef struct {
  ikm_phase phase;
  ikm_estimator estimator;
  ikm_assessment known; // of the estimate
  ikm_design design;
  ikm_transient transient;
  ikm_safeguard safeguard;
  ikm_vector query; // wide
  bool repeats;     // it is that of the last call
  bool is_open;     // the last batch takes the next call
  double calls;     // since the first start
  bool round_has_answer, has_failed;
  int failures;         // of whole rounds, in a row
  bool doubts_estimate; // run->best, which was checked, is the result instead
} ikm_sampler;

// These two need the last batch closed, and write the next query. The second
// returns IKM_CONVERGED instead if the run has.
void ikm_plan_afresh(ikm_run *run, ikm_sampler *sampler, void *next);
ikm_outcome ikm_end_batch(ikm_run *run, ikm_sampler *sampler, void *next);

// Begins a batch that stays at one point.
void ikm_repeat_at(const ikm_run *run, ikm_sampler *sampler, ikm_phase phase,
                   const double *point, double calls);
// Hands out the query, and puts what is known into the status.
void ikm_ask(ikm_run *run, const ikm_sampler *sampler, void *next);
void ikm_publish(ikm_run *run, const ikm_sampler *sampler);

// Inf without a budget.
double ikm_calls_left(const ikm_run *run);

// Writes the result from all calls, a batch that is under way included.
ikm_assessment ikm_sampler_conclude(const ikm_run *run,
                                    const ikm_sampler *sampler, double *x);

#endif
