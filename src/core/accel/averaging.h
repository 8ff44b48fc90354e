// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The method of successive averages, for a T that jumps across its solution, as
// best replies and all-or-nothing traffic do. No residual is then small, and no
// model of T holds. But steps that shrink like 1/k close in on the point at
// which the answers from all sides average to x.
//
// The result is the mean of the iterates, weighted by about k^2, which evens
// out their zigzag and forgets their start. Now and then it is asked about, so
// that there is always a measured one.

#ifndef IKM_AVERAGING_H
#define IKM_AVERAGING_H

#include "run/run.h"

typedef struct {
  ikm_vector next; // iterate
  ikm_vector last_answer;
  ikm_vector mean_point, mean_answer; // of the iterates
  double steps, stint_end, next_mean;
  double last_jump; // the step at which T changed by as much as the residual
  double imbalance; // the residual of their mean point and answer
  double ceiling;   // the residual at which it is given up
  bool asks_mean;   // the query is the mean point
} ikm_averaging;

void ikm_averaging_reserve(ikm_space *space, ikm_averaging *averaging);

// Begins a stint. It starts afresh from `base`, unless it has done better than
// the residual `least`.
void ikm_averaging_resume(const ikm_run *run, ikm_averaging *averaging,
                          const ikm_sample *base, double least, void *next);

// Whether the stint goes on; only then is `next` written.
bool ikm_averaging_step(const ikm_run *run, ikm_averaging *averaging,
                        const ikm_sample *sample, void *next);

// Of the answer, in the next step.
double ikm_averaging_weight(const ikm_averaging *averaging);

// Whether T keeps jumping, and its answers balance to within `least`.
bool ikm_averaging_gains(const ikm_averaging *averaging, double least);

#endif
