// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The last call of T, from which the next one makes a secant.

#ifndef IKM_LAST_CALL_H
#define IKM_LAST_CALL_H

#include "run/run.h"
#include "vector/wide.h"

// A secant is of use if rounding causes at most this share of its change.
#define IKM_MOST_ROUNDING 1e-3

typedef struct {
  ikm_vector point, residual; // wide; the residual is x - T(x)
  double size;                // the sum of their norms
  bool exists;
} ikm_last_call;

void ikm_last_call_reserve(ikm_space *space, ikm_last_call *last);

// Makes a sample the last call, unless T has failed there. Returns true if it
// has written a secant of use, which leads from the call before to this one.
bool ikm_last_call_replace(const ikm_run *run, ikm_last_call *last,
                           const ikm_sample *sample, ikm_wide *step,
                           ikm_wide *change);

#endif
