// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Estimates eigenvalues of the derivative of g = x - T x from the newest
// secants. An eigenvalue with a negative real part belongs to a direction in
// which iteration moves away from a fixed point, however it is damped.

#ifndef IKM_SPECTRUM_H
#define IKM_SPECTRUM_H

#include "accel/model.h"

enum { IKM_SMALL = 8 }; // the most secants whose eigenvalues are looked at

// Repulsion is claimed if each plain step adds this share to an error.
#define IKM_LEAST_REPULSION 0.007

// Tells whether the newest steps span a space of dimension `length`, by more
// than rounding could explain.
bool ikm_model_spans(const ikm_model *model, size_t length);

// Returns the longest time step, up to `time_step`, whose implicit step still
// moves away along those directions. That step adds at most half to the
// distance.
double ikm_faithful_time_step(const ikm_model *model, double time_step);

// Returns the largest |S v| / |Y v|. That is how far x can move for each unit
// that g changes.
double ikm_model_amplification(ikm_model *model);

// This describes how plain iteration on the model moves away from the model's
// fixed point. Both numbers are for one step, as shares of the distance from
// that point.
typedef struct {
  double gain; // 0 if it does not
  double leak; // the part of T's step that the model cannot hold
} ikm_repulsion;

ikm_repulsion ikm_model_repulsion(ikm_model *model);

#endif
