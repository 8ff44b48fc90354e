// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The start of a noisy run: the method for exact operators, on single calls,
// for as long as its steps gain more than the noise.

#ifndef IKM_DESCENT_H
#define IKM_DESCENT_H

#include "methods/method.h"
#include "noise/ledger.h"

typedef struct {
  ikm_vector first_answer;
  bool repeating;
  double goal;          // half of an earlier best residual
  int64_t stall;        // steps since the goal was last met
  double spread, pairs; // of the repeated calls in that time
} ikm_descent;

typedef enum {
  IKM_DESCENT_STEPS,   // `next` is written
  IKM_DESCENT_REPEATS, // it asks about the same point
  IKM_DESCENT_ENDS,
  IKM_DESCENT_FAILS // the sample is of no use, and was no guess
} ikm_descent_turn;

void ikm_descent_reserve(ikm_space *space, ikm_descent *descent);

// Starts the method afresh, since its state may refer to the last driver's.
// Sets space.failed if memory runs out.
void ikm_descent_begin(ikm_run *run, const void *point);

// Keeps run->best and the status current, and leaves landmarks in the ledger.
ikm_descent_turn ikm_descend(ikm_run *run, ikm_descent *descent,
                             ikm_ledger *ledger, ikm_sample *sample,
                             void *next);

#endif
