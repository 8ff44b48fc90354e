// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Implicit Euler steps along the flow x' = T x - x, as the regression foresees
// it. The step of time tau solves d = tau (Z c - mu d). A short one is damped
// iteration, and a long one is Newton's.

#ifndef IKM_EULER_H
#define IKM_EULER_H

#include "noise/regression.h"

typedef struct {
  const ikm_regression *model;
  ikm_square dz, zz;   // D'Z and Z'Z
  ikm_square coupling; // alpha^2 P D'Z
} ikm_flow;

typedef struct {
  double time, gain; // d = gain Z c
  ikm_row c;
  double square;   // of d
  double variance; // of the residual at its end, about what is foreseen
} ikm_euler_step;

void ikm_flow_of(ikm_flow *flow, const ikm_regression *model);

// The square of Z c.
double ikm_flow_square(const ikm_flow *flow, const double *c);

// Replaces each of so many c by that of the step from a residual Z c, and
// returns the gain. That is negative if the step has passed a pole: the model
// then repels, and the step runs against the flow.
double ikm_flow_resolve(const ikm_flow *flow, double time, ikm_row *c,
                        int count);

// The longest step that the model can vouch for.
ikm_euler_step ikm_longest_step(const ikm_regression *model);

// Writes where it ends. `model` is about `centre`, which must not be `end`.
void ikm_take_step(const ikm_space *space, const ikm_regression *model,
                   ikm_euler_step step, const double *centre, double *end);

#endif
