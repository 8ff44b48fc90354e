// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The transient is the first part of a run, in which the noise is small
// compared with the residual. During it, the method for an exact T makes the
// steps.

#ifndef IKM_TRANSIENT_H
#define IKM_TRANSIENT_H

#include "methods/method.h"
#include "noise/batches.h"
#include "run/stall.h"

typedef struct {
  ikm_stall stall; // of the best residual
  bool has_begun;  // its first answer has come
  double patience; // the stall at which to repeat a call; 0 until it begins
} ikm_transient;

// Tells whether that method can be expected to lower a residual of this size.
bool ikm_noise_is_faint(double residual, double sigma, double stall);

// Whether the last step has changed the residual by little more than the noise.
// That happens on a plateau, or if the residual is in far smaller units than x.
// With many unknowns, only the first step is judged.
bool ikm_secant_is_noise(const ikm_space *space, ikm_transient *transient,
                         const ikm_batches *batches, double sigma);

// Starts the method afresh. Its first query is `point`.
void ikm_transient_begin(ikm_run *run, ikm_transient *transient,
                         const void *point);
// Takes in a sample, measured unless it has no answer. Writes the next query,
// or returns false if the transient is over; run->best is then its best point.
bool ikm_transient_step(ikm_run *run, ikm_transient *transient,
                        const ikm_sample *sample, double sigma, void *next);
// Frees the method's history.
void ikm_transient_end(ikm_run *run);

#endif
