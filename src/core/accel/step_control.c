// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/step_control.h"

#include <math.h>

// The error that the time step is set to cause. With more, guesses cross into
// the basins of other fixed points.
#define TOLERATED 0.25

// A change of g along the step, in residuals. At 2 it is reversed.
#define OVERSHOOT 1.5

#define USUAL_GROWTH 4.0
#define LONGEST_TIME_STEP 1e18

// A secant across a wide step can be far steeper than T is at its start, and
// would damp the steps to nothing.
#define MOST_DAMPING_AT_ONCE 100.0

double ikm_model_error(const ikm_step_control *control,
                       const ikm_secant *secant) {
  return isnan(secant->miss) ? INFINITY : secant->miss - control->unexplained;
}

// A long step along a curved valley ends on its side. The residual there is
// large, but the step is nearly right, and a shorter one would crawl. That does
// not hold if g has turned to point back: the step has passed the solution.
double ikm_step_error(const ikm_step_control *control,
                      const ikm_secant *secant) {
  const bool overshot = secant->sy > OVERSHOOT * sqrt(secant->ss);
  return ikm_model_error(control, secant) /
         (overshot ? 1 : fmax(1, fmin(control->length / 2, 8)));
}

void ikm_control_after_guess(ikm_step_control *control,
                             const ikm_secant *secant, double error,
                             double miss) {
  // The time step may far exceed what the guess made use of.
  if (error > TOLERATED) {
    control->time_step = fmin(control->time_step / 2, control->length);
    return;
  }
  // A nearly exact guess earns more, or an affine T would take many calls to
  // reach Anderson's step. Where g hardly changes, as in a translation, even a
  // perfect guess says nothing of what lies ahead.
  const double growth = fmax(TOLERATED / fmax(error, TOLERATED / USUAL_GROWTH),
                             fmin(secant->yy, 1) / (miss + secant->rounding));
  control->time_step = fmin(control->time_step * growth, LONGEST_TIME_STEP);
}

// Where T nearly translates, no fit lowers the residual, and an endless time
// step stands still. One that the model can resolve moves on.
void ikm_control_avoid_stagnation(ikm_step_control *control) {
  if (control->unexplained > 0.8)
    control->time_step =
        fmin(control->time_step, 8 * fmax(control->length, control->damping));
}

static double steepness(const ikm_secant *secant) {
  return sqrt(secant->yy / secant->ss);
}

// No secant of a nonexpansive T has a slope above 2.
bool ikm_is_too_steep(const ikm_step_control *control,
                      const ikm_secant *secant) {
  return control->damping * secant->sy > 2.01 * secant->ss &&
         sqrt(secant->yy) > 100 * secant->rounding;
}

void ikm_control_damp(ikm_step_control *control, const ikm_secant *secant) {
  control->damping =
      fmax(1 / steepness(secant), control->damping / MOST_DAMPING_AT_ONCE);
}

// Otherwise one steep stretch would slow all the rest of the run.
void ikm_control_undamp(ikm_step_control *control, const ikm_secant *secant) {
  if (!(control->damping * steepness(secant) >= 0.25))
    control->damping = fmin(2 * control->damping, 1);
}
