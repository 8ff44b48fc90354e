// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the newest secants show of the derivative of g = x - T x. Each of its
// eigenvalues with a negative real part is a direction in which iteration moves
// away from a fixed point, however it is damped.

#ifndef IKM_SPECTRUM_H
#define IKM_SPECTRUM_H

#include "accel/model.h"

enum { IKM_SMALL = 8 }; // the most secants whose eigenvalues are looked at

// Repulsion is claimed if each plain step adds this share to an error.
#define IKM_LEAST_REPULSION 0.007

// Whether the newest steps span a space of that dimension, clear of rounding.
bool ikm_model_spans(const ikm_model *model, size_t length);

// The longest time step up to `time step` whose implicit step still moves away
// along those directions, and adds at most half to the distance.
double ikm_faithful_time_step(const ikm_model *model, double time_step);

// The largest |S v| / |Y v|: how far x can move for each unit that g changes.
double ikm_model_amplification(ikm_model *model);

// How plain iteration on the model moves away from its fixed point. Both are
// shares of the distance from it, for each step.
typedef struct {
  double gain; // 0 if it does not
  double leak; // the part of T's step that the model cannot hold
} ikm_repulsion;

ikm_repulsion ikm_model_repulsion(ikm_model *model);

#endif
