// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The test for noise: calls at one point, to see whether T answers alike.

#ifndef IKM_REPEATS_H
#define IKM_REPEATS_H

#include "run/run.h"
#include "run/stall.h"

typedef struct {
  ikm_vector first_answer;
  int64_t made, remaining; // of this series
  double residual;         // its largest so far
  bool doubts_failure;     // T has failed at the query, and is asked once more

  // Noise can pass for a departure, which therefore leaves these alone.
  ikm_stall stall;
  int64_t slow_calls; // in all stalls
  int looks;          // for noise in a stall
} ikm_repeats;

// Whether the run should look for noise at the coming sample: at the first if T
// draws random numbers, and at ever longer stalls.
bool ikm_repeats_are_due(const ikm_run *run, ikm_repeats *repeats);

// Plans the series at a new sample: a few repeats to `look` for noise, or as
// many as confirm a sample that `passes`.
void ikm_repeats_begin(const ikm_run *run, ikm_repeats *repeats,
                       const ikm_sample *sample, bool passes, bool look);

// Takes in a repeated answer, and leaves the series' residual in the sample.
// Sets status.noise if the answers differ by more than `tolerance`.
void ikm_repeats_compare(ikm_run *run, ikm_repeats *repeats, ikm_sample *sample,
                         double tolerance);

// Whether enough answers have agreed, should the budget end the series here.
bool ikm_repeats_confirm(const ikm_run *run, const ikm_repeats *repeats);

#endif
