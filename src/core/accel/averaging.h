// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The method of successive averages, for a T that jumps across its solution, as
// best replies and all-or-nothing traffic do. No residual is then small, and no
// model of T holds. But steps that shrink like 1/k close in on the point at
// which the answers from all sides average to x. Every few steps it goes on
// from the mean of those iterates, which evens out their zigzag.

#ifndef IKM_AVERAGING_H
#define IKM_AVERAGING_H

#include "run/run.h"

typedef struct {
  ikm_vector mean, last_answer;
  double steps, stint_end;
  double last_mean; // the step whose query was the last mean
  double last_jump; // the step at which T changed by as much as the residual
  bool jumps;       // T has not yet turned out smooth
} ikm_averaging;

// Begins a stint: where the last one ended if T still jumped, or else at
// `base`.
void ikm_averaging_resume(const ikm_run *run, ikm_averaging *averaging,
                          const ikm_sample *base, void *next);

// Whether the stint goes on; only then is `next` written.
bool ikm_averaging_step(const ikm_run *run, ikm_averaging *averaging,
                        const ikm_sample *sample, void *next);

// Of the answer, in the next step. The first steps of 1/k would throw away what
// the continuation has gained.
static inline double ikm_averaging_weight(const ikm_averaging *averaging) {
  return 1 / (averaging->steps + 4);
}

#endif
