// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a stall comes from jumps in T, as an inner solver or single precision
// cause them. The step from the best x to T x is halved again and again. Where
// T is continuous, its value in the middle soon becomes the mean of those at
// the ends; across a jump it never does.

#ifndef IKM_ROUGHNESS_H
#define IKM_ROUGHNESS_H

#include "drivers/pause.h"

typedef struct {
  bool active;
  ikm_pause pause;
  ikm_vector ends[2], answers[2];
  int calls;
  bool seemed_smooth;  // at the last halving
  double length, unit; // of the segment
  double jump;
} ikm_roughness;

void ikm_roughness_reserve(ikm_space *space, ikm_roughness *test);

// Puts the method's query aside, and writes the test's first.
void ikm_roughness_begin(ikm_run *run, ikm_roughness *test, double first_size,
                         void *next);

// Writes the next query. When the test ends, that is the method's, and
// status.jump is set if one was found.
void ikm_roughness_step(ikm_run *run, ikm_roughness *test,
                        const ikm_sample *sample, void *next);
void ikm_roughness_end(ikm_run *run, ikm_roughness *test, void *next);

#endif
