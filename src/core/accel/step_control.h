// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Chooses the length of the steps. As in a solver for differential equations,
// the time step grows while the model predicts T's answers well, and shrinks
// when it does not. The damping keeps single steps from overshooting.

#ifndef IKM_STEP_CONTROL_H
#define IKM_STEP_CONTROL_H

#include "accel/calibration.h"

#define IKM_STALE 0.05 // the model error at which the oldest secants go

typedef struct {
  double time_step; // if it is below the damping, the steps are plain
  double
      damping; // the length of a plain step, in residuals; at most a full one
  ikm_calibration calibration;

  // The next two describe the last guess.
  double unexplained; // the share of g that its fit left
  double length;      // from the damped step, in residuals
} ikm_step_control;

// Returns by how much the guess missed, beyond what it could have missed on an
// affine, nonexpansive T. The unit is the residual.
double ikm_model_error(const ikm_step_control *control,
                       const ikm_secant *secant);

// Adapts the time step to the staged sample of a guess, and tells whether the
// guess may be kept.
bool ikm_control_time_step(ikm_step_control *control, ikm_model *model,
                           bool affine);

// Call this when a guess has gone too far, although the model was not wrong.
void ikm_control_cut_back(ikm_step_control *control, ikm_model *model);

// Learns from any secant, and tells whether a damped step along it would have
// ended further off than it began.
bool ikm_control_damping(ikm_step_control *control, const ikm_secant *secant);

#endif
