// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Measures how T rounds, by one call at a slightly perturbed point. That
// answers one of two questions.
//
// An entry of T x far below the largest may have digits of its own, or may be
// no more than rounding, where large terms cancel. If it is rounding, it
// changes when the large entries of x change in their last bits.
//
// A small residual may stall because T is slow, or because T rounds its
// answers, for instance to single precision. A step far shorter than the
// residual changes the answer of a slow T by as much. That of a coarse T
// changes by far more, or not at all.

#ifndef IKM_PERTURBATION_H
#define IKM_PERTURBATION_H

#include "drivers/accuracy.h"

typedef struct {
  bool asked_small, asked_coarse; // each is asked only once
  double small;        // the size up to which an entry was left as it is
  double share;        // by which the others were changed
  double length;       // of that change
  ikm_landmark origin; // the point that was perturbed
  ikm_vector answer;   // at that point
} ikm_perturbation;

// Whether a question is open, after so many steps that have not halved the
// residual.
bool ikm_perturbation_is_due(const ikm_perturbation *perturbation,
                             const ikm_accuracy *accuracy, int64_t stall);

void ikm_perturbation_reserve(ikm_space *space, ikm_perturbation *perturbation);
// Keeps the sample, which the method's step may then overwrite.
void ikm_perturbation_begin(const ikm_run *run, ikm_perturbation *perturbation,
                            const ikm_accuracy *accuracy,
                            const ikm_sample *sample);
void ikm_perturbation_ask(const ikm_run *run, ikm_perturbation *perturbation,
                          void *next);
// Tells whether a coarse T has repeated its answer, which confirms the origin.
bool ikm_perturbation_hear(const ikm_run *run,
                           const ikm_perturbation *perturbation,
                           ikm_accuracy *accuracy, const void *answer);

#endif
