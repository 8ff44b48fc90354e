// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a stall comes from jumps in T, as an inner solver or single precision
// cause them. The step from the best x to T x is halved again and again. Where
// T is continuous, its value in the middle soon becomes the mean of those at
// the ends; across a jump it never does.

#ifndef IKM_ROUGHNESS_H
#define IKM_ROUGHNESS_H

#include "run/run.h"

typedef struct {
  ikm_stored ends[2];
  int calls;
  bool seemed_smooth;      // at the last halving
  double length, unit;     // of the segment
  double size;             // of x
  double jump, first_jump; // the highest so far, and at the first halvings
} ikm_roughness;

// Writes the first query.
void ikm_roughness_begin(const ikm_run *run, ikm_roughness *test,
                         double first_size, void *next);

// Whether the test goes on; only then is `next` written. Sets status.jump if it
// ends with one.
bool ikm_roughness_step(ikm_run *run, ikm_roughness *test,
                        const ikm_sample *sample, void *next);

#endif
