// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Limited-memory BFGS steps (Nocedal, 1980), for a T whose derivative is
// symmetric, as that of a gradient or proximal-gradient step is.
//
// g = x - T x is then nearly the gradient of an objective. Least squares lowers
// the residual, which can stay level while the objective falls a long way, and
// it fits all secants at once, so that one kink spoils them all. BFGS lowers
// the objective, and lets each secant correct the older ones. It needs no value
// of the objective: the slopes at the two ends of a step tell whether it fell.

#ifndef IKM_BFGS_H
#define IKM_BFGS_H

#include "accel/model.h"

typedef struct {
  double asymmetry; // a running mean; 0 for a symmetric T, and at most 1
  double scale;     // of the steps in directions that no secant covers
  double radius;    // the longest step that is trusted
  double full_step; // when the BFGS steps began
  bool shortened;   // the last step was, to the radius
} ikm_bfgs;

// After a secant has joined the model.
void ikm_bfgs_compare_secants(ikm_bfgs *bfgs, const ikm_model *model);

void ikm_bfgs_begin(ikm_bfgs *bfgs, const ikm_model *model, double full_step);

// Writes the next query, and tells whether it is finite.
bool ikm_bfgs_step(const ikm_run *run, ikm_bfgs *bfgs, ikm_model *model,
                   void *next);

// Whether that step, which is now staged, has lowered the objective.
bool ikm_bfgs_judge(const ikm_run *run, ikm_bfgs *bfgs, const ikm_model *model);

#endif
