// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The length of a full step, in residuals.
//
// The maps x + c (T x - x) have the same fixed points for every c, and users
// pick c by chance, with the units of their residual. So "auto" measures the
// slope of g = x - T x, and works as if T were x - full_step g. The full step
// is 1 unless plain steps overshoot at x_1, or hardly change g at all.

#ifndef IKM_CALIBRATION_H
#define IKM_CALIBRATION_H

#include "accel/model.h"

typedef struct {
  double full_step;
  double gain;    // the steepest slope of g that has been measured
  double longest; // the full step that would expand none of the secants
  double reach;   // the longest step that the steps so far vouch for
  double last_slope;
  double usual_slope; // the steepest that a plain step has measured
  double least_slope;
  bool steep;           // a plain step from x_1 overshoots
  bool measuring;       // the next step is to be a plain one, for its slope
  int gentle, patience; // secants in a row that a steep T was not steep on

  int probes;       // short steps from x_1
  double repulsion; // the slope of a long step that has led away from x_1, or 0
  double probe;     // the length of the one that is under way, or 0
} ikm_calibration;

void ikm_calibration_begin(ikm_calibration *calibration);

// Whether no full step that the calibration may choose keeps T from moving the
// two ends of the secant apart.
bool ikm_calibration_expands(const ikm_calibration *calibration,
                             const ikm_secant *secant);
void ikm_calibration_learn(ikm_calibration *calibration,
                           const ikm_secant *secant, bool expansive,
                           bool affine);
// The full step for a T that jumps, which is the one that suits it between
// jumps.
double ikm_calibration_between_jumps(const ikm_calibration *calibration);
// A step longer than a plain one has left the domain of T.
void ikm_calibration_shorten(ikm_calibration *calibration);

// Writes a short step from the first sample, and sets run->probing. A longer
// step has seen this slope. False if noise or rounding would hide the answer.
bool ikm_calibration_ask(ikm_run *run, ikm_calibration *calibration,
                         const ikm_sample *first, double slope, void *next);
// Takes in the sample of that step, and sets `steep`. Returns true if it has
// written a still shorter step. Overwrites `scratch`.
bool ikm_calibration_hear(ikm_run *run, ikm_calibration *calibration,
                          const ikm_sample *first, const ikm_sample *sample,
                          void *scratch, void *next);

#endif
