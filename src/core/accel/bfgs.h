// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Limited-memory BFGS steps (Nocedal, 1980), for a T whose derivative is
// symmetric, as that of a gradient or proximal-gradient step is.
//
// g = x - T x is then nearly the gradient of an objective function. Least
// squares is a poor guide there, for two reasons. It lowers the residual, which
// can stay level while the objective falls a long way. And it fits all secants
// at once, so one kink spoils them all. BFGS lowers the objective itself, and
// lets each secant correct the older ones. It needs no value of the objective,
// since the slopes at the two ends of a step tell whether it fell.

#ifndef IKM_BFGS_H
#define IKM_BFGS_H

#include "accel/model.h"

typedef struct {
  double asymmetry; // a running mean; 0 for a symmetric T, and at most 1
  double scale;     // the length of steps in directions that no secant covers
  double radius;    // the longest step that is trusted
  bool shortened;   // the last step was shortened to the radius
  int uncompared;   // the newest secants, which `asymmetry` has yet to count
} ikm_bfgs;

// Updates `asymmetry`, unless the model has yet to catch up.
void ikm_bfgs_compare_secants(ikm_bfgs *bfgs, const ikm_model *model);

void ikm_bfgs_begin(ikm_bfgs *bfgs, const ikm_model *model, double full_step);

// Writes the next query, and tells whether it is finite.
bool ikm_bfgs_step(const ikm_run *run, ikm_bfgs *bfgs, ikm_model *model,
                   void *next);

// Tells whether that step has lowered the objective. Its sample must have been
// staged in the model.
bool ikm_bfgs_judge(const ikm_run *run, ikm_bfgs *bfgs, const ikm_model *model);

#endif
