// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A run of "auto" under noise: it asks for calls in batches, and renews its
// estimate after each. doc/noise.md describes it.
//
// A step is one query, a call is one answer told, and a sample is one of the
// draws that an answer is the mean of.

#ifndef IKM_SAMPLER_H
#define IKM_SAMPLER_H

#include "noise/planner.h"

void ikm_sampler_reserve(ikm_run *run, ikm_sampler *sampler);
void ikm_sampler_start(ikm_run *run, ikm_sampler *sampler, const void *x1);

// Takes in a call that was made elsewhere, or the mean of several.
void ikm_sampler_recall(ikm_run *run, ikm_sampler *sampler, const double *point,
                        const double *answer, double samples);
// Plans afresh from the calls so far, and writes the next query.
void ikm_sampler_plan(ikm_run *run, ikm_sampler *sampler, void *next);
// Takes in a call of so many samples. Writes the next query, or returns why the
// run is over.
ikm_outcome ikm_sampler_tell(ikm_run *run, ikm_sampler *sampler,
                             ikm_sample *sample, double samples, void *next);

// The calls that are left of the round, which all go to the next query.
double ikm_round_left(const ikm_run *run, const ikm_sampler *sampler);

#endif
