// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Tests for noise. It calls T several times at one point, and compares the
// answers.

#ifndef IKM_REPEATS_H
#define IKM_REPEATS_H

#include "run/run.h"
#include "run/stall.h"

typedef struct {
  ikm_vector first_answer;
  int64_t made, remaining; // of this series
  double residual;         // its largest so far
  bool doubts_failure;     // T has failed at the query, and is asked once more

  // Noise can look like a departure from the best point. So a departure does
  // not reset the next three fields.
  ikm_stall stall;
  int64_t slow_calls; // in all stalls
  int looks;          // how often it has looked for noise during a stall
  bool has_tie;       // two points in a row have had residuals of the same norm
} ikm_repeats;

// Tells whether the run should look for noise at the next sample. It does so at
// the first sample if T draws random numbers, and later after longer and longer
// stalls.
bool ikm_repeats_are_due(const ikm_run *run, ikm_repeats *repeats);

// Plans the repeated calls at a new sample. With `look`, it plans a few, to
// look for noise. If the sample `passes` the tolerance, it plans as many as are
// needed to confirm that.
void ikm_repeats_begin(const ikm_run *run, ikm_repeats *repeats,
                       const ikm_sample *sample, bool passes, bool look);

// Takes in a repeated answer, and leaves the series' residual in the sample.
// Sets status.noise if the answers differ by more than `tolerance`.
void ikm_repeats_compare(ikm_run *run, ikm_repeats *repeats, ikm_sample *sample,
                         double tolerance);

// Tells whether enough answers have agreed, in case the budget ends the series
// here.
bool ikm_repeats_confirm(const ikm_run *run, const ikm_repeats *repeats);

#endif
