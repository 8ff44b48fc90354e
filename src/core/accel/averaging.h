// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The method of successive averages, for a T that jumps across its solution, as
// best replies and all-or-nothing traffic do. No residual is then small, and no
// model of T holds. But steps that shrink like 1/k close in on the point at
// which the answers from all sides average to x.
//
// Every few steps, it takes the mean of those iterates. If the means keep
// moving one way, x is still on its way, and the steps are twice as long.
// Otherwise it goes on from the mean, and tries the faster steps of
// narrowing.h.

#ifndef IKM_AVERAGING_H
#define IKM_AVERAGING_H

#include "accel/narrowing.h"

typedef struct {
  ikm_vector mean, last_answer;
  ikm_vector earlier[2]; // the last two means, the newer one first
  ikm_vector query;      // at which the next stint goes on
  ikm_narrowing narrowing;
  double unit;  // the step that a weight of 1 stands for
  double delay; // the first weight is its reciprocal
  // An entry of T has changed so slightly that T may be only steep. Longer
  // steps would hide that for longer.
  bool wary;
  double steps, stint_end;
  double last_mean; // the step that ended the last mean
  double last_jump; // the step at which T changed by as much as the residual
  double jump_count;
  double next_narrowing; // the first step at which it may be tried
  int means, turns; // how many have been taken, and how many have not drifted
  bool drifts;      // the means keep moving one way
  bool jumps;       // T has not yet turned out smooth
} ikm_averaging;

void ikm_averaging_reserve(ikm_space *space, ikm_averaging *averaging);

// Begins a stint: where the last one ended if T still jumped, or else at
// `base`.
void ikm_averaging_resume(const ikm_run *run, ikm_averaging *averaging,
                          const ikm_sample *base, void *next);

// Whether the stint goes on; only then is `next` written.
bool ikm_averaging_step(const ikm_run *run, ikm_averaging *averaging,
                        const ikm_sample *sample, void *next);

// Whether the steps have become so short that the balance is known to all
// digits.
bool ikm_averaging_is_done(const ikm_run *run, const ikm_averaging *averaging);

// Whether the last query is the best estimate of the point of balance so far.
bool ikm_averaging_offers(const ikm_averaging *averaging);

// Of the answer, in the next step.
double ikm_averaging_weight(const ikm_averaging *averaging);

#endif
