// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs "auto" under noise; doc/noise.md describes the method. sampler.c gathers
// calls into batches. After each batch, planner.c updates the estimate and
// decides what the next batch is for.
//
// A step is one query, a call is one answer told, and a sample is one of the
// draws that an answer is the mean of.

#ifndef IKM_SAMPLER_H
#define IKM_SAMPLER_H

#include "noise/change.h"
#include "noise/design.h"
#include "noise/probes.h"
#include "noise/safeguard.h"
#include "noise/transient.h"

typedef enum {
  IKM_SAMPLING,
  IKM_PROBING,    // one side of a probe
  IKM_CHECKING,   // at the estimate, for the safeguard
  IKM_CONFIRMING, // at the estimate, for a tolerance
  IKM_COMPARING,  // at the result of the fall-back
  IKM_FALLING_BACK,
  IKM_SEEKING, // the slowest direction, or the bend
  IKM_TRANSIENT
} ikm_phase;

typedef struct {
  ikm_phase phase;
  ikm_noise_estimator estimator;
  ikm_design design;
  ikm_probes probes;
  ikm_change change;
  ikm_transient transient;
  ikm_rate_guard safeguard;
  ikm_vector query; // wide
  bool repeats;     // the query is the same as in the last call
  bool round_has_answer;
  int failures; // rounds in a row in which every call failed
  // Answers at the query that were far larger than those before, the first of
  // them, and the steps in a row that were taken back for that reason.
  int suspects;
  ikm_vector suspect;
  double suspect_samples;
  int setbacks;
  double calls; // since the first start
} ikm_sampler;

void ikm_sampler_reserve(ikm_run *run, ikm_sampler *sampler);
void ikm_sampler_start(ikm_run *run, ikm_sampler *sampler, const void *x1);
// Takes in a call that was made elsewhere, or the mean of several.
void ikm_sampler_recall(ikm_run *run, ikm_sampler *sampler, const double *point,
                        const double *answer, double samples);
// Takes in a call of so many samples. Writes the next query, or returns why the
// run is over.
ikm_outcome ikm_sampler_tell(ikm_run *run, ikm_sampler *sampler,
                             ikm_sample *sample, double samples, void *next);

// These two end the batch that is under way, and write the next query. The
// first forgets what was planned, and the second may return IKM_CONVERGED.
void ikm_plan_afresh(ikm_run *run, ikm_sampler *sampler, void *next);
ikm_outcome ikm_end_batch(ikm_run *run, ikm_sampler *sampler, void *next);
// Renews the estimate from a batch that the end of the run has cut short.
void ikm_conclude(ikm_run *run, ikm_sampler *sampler);
void ikm_close_batch(const ikm_run *run, ikm_sampler *sampler);
// Writes the next query of the pairs that come before a batch with steps, and
// sets the phase.
void ikm_seek(const ikm_run *run, ikm_sampler *sampler, void *next);
// Returns whether the query is the first of such a pair. If so, and unless
// `query` is NULL, writes the second there as a wide vector.
bool ikm_pair_goes_on(const ikm_space *space, const ikm_sampler *sampler,
                      double *query);
// Begins a batch whose calls are all at one point.
void ikm_repeat_at(const ikm_run *run, ikm_sampler *sampler, ikm_phase phase,
                   const double *point, double calls);

#endif
