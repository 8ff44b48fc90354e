// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How long the steps are. As in a solver for differential equations, the time
// step grows while the model foresees what T answers, and shrinks when it does
// not. The damping keeps single steps from overshooting.

#ifndef IKM_STEP_CONTROL_H
#define IKM_STEP_CONTROL_H

#include "accel/model.h"

typedef struct {
  double time_step; // below the damping, steps are plain
  double damping;

  // Of the last guess.
  double unexplained; // the share of g that its fit left
  double length;      // from the damped step, in residuals
} ikm_step_control;

static inline ikm_step_control ikm_first_control(double damping) {
  return (ikm_step_control){.time_step = damping, .damping = damping};
}

// By how much the guess missed more than it would have on an affine,
// nonexpansive T, in residuals.
double ikm_model_error(const ikm_step_control *control,
                       const ikm_secant *secant);

// The same, allowing for the length of the guess.
double ikm_step_error(const ikm_step_control *control,
                      const ikm_secant *secant);

void ikm_control_after_guess(ikm_step_control *control,
                             const ikm_secant *secant, double error,
                             double miss);
// For a model that may be out of date.
void ikm_control_avoid_stagnation(ikm_step_control *control);

// Whether a damped step along the secant would overshoot, and end further off
// than it began.
bool ikm_is_too_steep(const ikm_step_control *control,
                      const ikm_secant *secant);
void ikm_control_damp(ikm_step_control *control, const ikm_secant *secant);
// Lifts the damping again where the secant is gentle.
void ikm_control_undamp(ikm_step_control *control, const ikm_secant *secant);

#endif
