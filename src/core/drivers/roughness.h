// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Tests whether a stall comes from jumps in T, such as an inner solver or
// single precision causes. The segment from the best x to T x is halved again
// and again. If T is continuous, its value in the middle soon becomes the mean
// of its values at the ends. Across a jump, that never happens.

#ifndef IKM_ROUGHNESS_H
#define IKM_ROUGHNESS_H

#include "drivers/progress.h"

typedef struct {
  ikm_stored ends[2];
  int calls;
  bool seemed_smooth;      // at the last halving
  double length, unit;     // of the segment
  double size;             // of x and its first step
  double jump, first_jump; // the highest so far, and at the first halvings
} ikm_roughness;

// Writes the first query.
void ikm_roughness_begin(const ikm_run *run, ikm_roughness *test,
                         const ikm_progress *progress, void *next);

// Tells whether the test goes on, and writes `next` only if it does. If the
// test ends by finding a jump, it sets status.jump.
bool ikm_roughness_step(ikm_run *run, ikm_roughness *test,
                        const ikm_sample *sample, void *next);

#endif
