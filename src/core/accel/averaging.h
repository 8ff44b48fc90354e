// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The method of successive averages, for a T that jumps across its solution, as
// best replies and all-or-nothing traffic do. No residual is then small, and no
// model of T holds. But steps that shrink like 1/k close in on the point at
// which the answers from all sides average to x.
//
// The steps are 2/k, as in Frank and Wolfe's method, and the result is the mean
// of the iterates, weighted by k. Now and then it is asked about, so that there
// is always a measured one.

#ifndef IKM_AVERAGING_H
#define IKM_AVERAGING_H

#include "run/run.h"

typedef struct {
  ikm_vector next;                    // iterate
  ikm_vector mean_point, mean_answer; // of the iterates
  double steps, stint_end, next_mean;
  double mean_residual; // the mean of the iterates' residuals
  double imbalance;     // the residual of their mean point and answer
  double ceiling;       // the residual at which it is given up
  bool asks_mean;       // the query is the mean point
} ikm_averaging;

void ikm_averaging_reserve(ikm_space *space, ikm_averaging *averaging);

// Begins a stint. It starts afresh from `base`, unless it has done better than
// the residual `least`.
void ikm_averaging_resume(const ikm_run *run, ikm_averaging *averaging,
                          const ikm_sample *base, double least, void *next);

// Whether the stint goes on; only then is `next` written.
bool ikm_averaging_step(const ikm_run *run, ikm_averaging *averaging,
                        const ikm_sample *sample, void *next);

// Whether the residuals of the iterates cancel, and leave less than `least`.
bool ikm_averaging_gains(const ikm_averaging *averaging, double least);

#endif
