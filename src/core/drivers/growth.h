// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Decides whether a run of K steps has diverged.
//
// A growing residual is not enough, since it can also grow in a good run. That
// happens when T is nonexpansive in another norm than the 2-norm, when there is
// noise, and on the way from a repelling point to an attracting one. Each test
// in growth.c rules out one of these causes.

#ifndef IKM_GROWTH_H
#define IKM_GROWTH_H

#include "drivers/gauge.h"

typedef struct {
  ikm_magnitudes first; // the norms of the first residual
  double first_size;    // the norm of x_1
  double opening;       // the largest of the first few residuals
  double peak, latest;  // the largest and the last residual seen
} ikm_growth;

// Call this with each measured sample. It tells whether that residual is much
// larger than the first.
bool ikm_growth_look(ikm_growth *growth, ikm_run *run,
                     const ikm_sample *sample);

// Gives the verdict. `sample` is the one that was measured at the result.
bool ikm_has_diverged(const ikm_growth *growth, const ikm_run *run,
                      const ikm_sample *sample, ikm_reading reading);

void ikm_growth_list_state(ikm_growth *growth, ikm_run *run, ikm_state *state);

#endif
