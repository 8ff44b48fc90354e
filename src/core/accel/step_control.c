// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/step_control.h"

#include <math.h>

// The surprise that the time step is set to cause.
#define TOLERATED 0.25

// A change of g along the step, in residuals. At 2 it is reversed.
#define OVERSHOOT 1.5

#define NO_REACH 1e-8 // in damped steps
#define USUAL_GROWTH 4.0
#define LONGEST_TIME_STEP 1e18

// A secant across a wide step can be far steeper than T is at its start.
#define MOST_DAMPING_AT_ONCE 100.0

ikm_step_control ikm_first_control(void) {
  return (ikm_step_control){
      .time_step = 1, .damping = 1, .lightest_damping = 1, .trusted_reach = 1};
}

double ikm_model_error(const ikm_step_control *control,
                       const ikm_secant *secant) {
  if (isnan(secant->miss))
    return INFINITY;
  // A model that added nothing to the damped step is not to blame for it.
  const bool idle = control->reach < NO_REACH * control->damping &&
                    control->unexplained > 0.99;
  return idle ? 0 : secant->miss - control->unexplained;
}

// The time step may far exceed what the step made use of, so the reach bounds
// it. After a wild leap, the geometric mean finds the right scale sooner.
void ikm_control_shorten(ikm_step_control *control) {
  const double failed = fmin(control->time_step, 2 * control->reach);
  control->time_step =
      fmin(failed / 2,
           sqrt(failed * fmax(control->trusted_reach, control->damping)));
}

// A long step along a curved valley ends on its side. The residual there is
// large, but the step is nearly right, unless g has turned to point back.
double ikm_step_error(const ikm_step_control *control, const ikm_secant *secant,
                      double surprise) {
  const bool overshot = secant->sy > OVERSHOOT * sqrt(secant->ss);
  return overshot ? surprise : surprise / fmax(1, fmin(control->reach / 2, 8));
}

void ikm_control_after_guess(ikm_step_control *control,
                             const ikm_secant *secant, double error,
                             double miss) {
  if (error > TOLERATED) {
    ikm_control_shorten(control);
    return;
  }
  control->trusted_reach = control->reach;
  // What the fit left unexplained can hide an error, so only a small miss earns
  // more. Where g hardly changes, as in a translation, even a perfect guess
  // says nothing of what lies ahead.
  const double growth = fmax(TOLERATED / fmax(error, TOLERATED / USUAL_GROWTH),
                             fmin(secant->yy, 1) / (miss + secant->rounding));
  control->time_step = fmin(control->time_step * growth, LONGEST_TIME_STEP);
}

void ikm_control_after_plain_step(ikm_step_control *control) {
  control->time_step = fmax(control->time_step, control->damping);
}

// Where T nearly translates, no fit lowers the residual, and an endless time
// step stands still. One that the model can resolve moves on.
void ikm_control_avoid_stagnation(ikm_step_control *control) {
  if (control->unexplained > 0.8)
    control->time_step =
        fmin(control->time_step, 8 * fmax(control->reach, control->damping));
}

static double steepness(const ikm_secant *secant) {
  return sqrt(secant->yy / secant->ss);
}

// No secant of a nonexpansive T has a slope above 2.
bool ikm_is_too_steep(const ikm_step_control *control, const ikm_secant *secant,
                      bool either_way) {
  const double slope = either_way ? steepness(secant) : secant->sy / secant->ss;
  return control->damping * slope > 2.01 &&
         sqrt(secant->yy) > 100 * secant->rounding;
}

void ikm_control_damp(ikm_step_control *control, const ikm_secant *secant) {
  // The steep direction is out of sight while it is damped, but still there.
  if (control->lifted)
    control->lightest_damping = control->damping / 2;
  control->lifted = false;
  control->damping =
      fmax(1 / steepness(secant), control->damping / MOST_DAMPING_AT_ONCE);
}

void ikm_control_undamp(ikm_step_control *control, const ikm_secant *secant) {
  if (control->damping < control->lightest_damping &&
      !(control->damping * steepness(secant) >= 0.25)) {
    control->damping = fmin(2 * control->damping, control->lightest_damping);
    control->lifted = true;
  }
}
