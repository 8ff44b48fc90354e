// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Steps that shrink geometrically, for a T that jumps across its solution.
//
// Steps of one length zigzag around the point of balance, or circle it. Once
// their path has come back near its start, its mean is far closer to that
// point, and steps of half the length go on from there. Where the answers point
// at x from all sides, this gains digits at a steady rate. If a path does not
// come back, x is not yet at the balance, and the steps grow again.

#ifndef IKM_NARROWING_H
#define IKM_NARROWING_H

#include "run/run.h"

typedef struct {
  ikm_vector start, mean; // of the path
  double steps, length;   // of the path
  double weight;          // of the answer in a step; 0 while it is not in use
  double failed_weight;   // of the last path that did not come back
  int halvings;
} ikm_narrowing;

void ikm_narrowing_reserve(ikm_space *space, ikm_narrowing *narrowing);
// `start` is the next query.
void ikm_narrowing_begin(const ikm_run *run, ikm_narrowing *narrowing,
                         const void *start, double weight);
// Writes the next query. A path may have at most `patience` steps. False if the
// steps have stopped shrinking.
bool ikm_narrowing_step(const ikm_run *run, ikm_narrowing *narrowing,
                        const ikm_sample *sample, double patience, void *next);

#endif
