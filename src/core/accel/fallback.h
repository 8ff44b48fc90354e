// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Where to go when T is undefined at a guess, and at the step back from it too.
// KM steps from x_1 alone never leave a convex domain that T maps into itself,
// so that sequence is kept, and resumed for twice as long each time.

#ifndef IKM_FALLBACK_H
#define IKM_FALLBACK_H

#include "accel/secants.h"

typedef struct {
  ikm_vector point; // the next of the sequence
  int64_t remaining, stint;
} ikm_fallback;

// Call with each sample before the answer is overwritten. True if it has
// written the next query, because the sequence is being followed.
bool ikm_fallback_step(ikm_run *run, ikm_fallback *fallback,
                       const ikm_sample *sample, void *next);

// Drops the history, and replaces a query that failed: an extrapolated one by
// the KM step from the last good sample, and any other by the sequence.
void ikm_fallback_retreat(ikm_run *run, ikm_fallback *fallback,
                          ikm_secants *secants, bool extrapolated, void *next);

#endif
