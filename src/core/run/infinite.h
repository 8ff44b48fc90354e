// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Entries of x that stay infinite, such as the value of an infeasible state.
//
// Plain iteration has no trouble with them, but no norm can hold them. So the
// drivers see a 0 in their place, which T leaves as it is. Infinity may spread
// or recede for some steps at the start. Those steps are plain ones, and the
// run begins anew after each.

#ifndef IKM_INFINITE_H
#define IKM_INFINITE_H

#include "run/run.h"

typedef struct {
  bool allowed;             // by the driver of the run
  bool settled;             // T has kept the same entries infinite
  int trend;                // 1 if infinity has spread, -1 if it has receded
  bool present;             // if so, the vectors below are reserved
  ikm_vector values;        // infinite where x is
  ikm_vector x1;            // the user's
  ikm_vector point, answer; // as the driver sees them
} ikm_infinite;

// Returns the start as the driver is to see it.
const void *ikm_infinite_begin(ikm_run *run, ikm_infinite *infinite,
                               const void *x1);

// Whether the run is to begin anew at the answer. If not, the sample is changed
// to what the driver is to see. It is not finite if T has changed which entries
// are infinite.
bool ikm_infinite_take(ikm_run *run, ikm_infinite *infinite,
                       ikm_sample *sample);

// Puts the infinite entries back into a vector of the driver's.
void ikm_infinite_restore(const ikm_run *run, const ikm_infinite *infinite,
                          void *vector);

#endif
