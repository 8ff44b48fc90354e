// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Tells a horizon run that has diverged from one that is sound.
//
// A sound run's residual can grow too: in the 2-norm when T is nonexpansive in
// another, by noise, and on the way from a repelling point to an attracting
// one. Each test here rules out one of those.

#ifndef IKM_GROWTH_H
#define IKM_GROWTH_H

#include "drivers/gauge.h"

typedef struct {
  ikm_magnitudes first; // of the first residual
  double first_size;    // the norm of x_1
  double opening;       // the largest of the first few residuals
  double peak, latest;  // of the residuals looked at
} ikm_growth;

// With each measured sample. True once the residual has grown.
bool ikm_growth_look(ikm_growth *growth, ikm_run *run,
                     const ikm_sample *sample);

// With the measured sample at the result.
bool ikm_has_diverged(const ikm_growth *growth, const ikm_run *run,
                      const ikm_sample *sample, ikm_reading reading);

void ikm_growth_list_state(ikm_growth *growth, ikm_run *run, ikm_state *state);

#endif
