// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/step_control.h"
#include "run/setback.h"

#include <math.h>

// The error that the time step is set to cause. With more, guesses cross into
// the basins of other fixed points.
#define TOLERATED 0.25

// The error at which a guess is dropped. Otherwise a leap across the solution
// would be the base of the next.
#define WILD 1.5

// After a model error, the share of the secants that is kept, and the share of
// the error that is laid on them. Old secants mislead on a curved T.
#define KEPT 0.8
#define BLAMED 0.3

// A change of g along the step, in residuals. At 2 it is reversed.
#define OVERSHOOT 1.5

#define USUAL_GROWTH 4.0
#define LONGEST_TIME_STEP 1e18

double ikm_model_error(const ikm_step_control *control,
                       const ikm_secant *secant) {
  return isnan(secant->miss) ? INFINITY : secant->miss - control->unexplained;
}

// A long step along a curved valley ends on its side. The residual there is
// large, but the step is nearly right, and a shorter one would crawl. That does
// not hold if g has turned to point back: the step has passed the solution.
static double allowance(const ikm_step_control *control,
                        const ikm_secant *secant) {
  const bool overshot = secant->sy > OVERSHOOT * sqrt(secant->ss);
  return overshot
             ? 1
             : fmax(1,
                    fmin(control->length / control->calibration.full_step / 2,
                         8));
}

// A nearly exact guess earns more, or an affine T would take many calls to
// reach Anderson's step. Where g hardly changes, as in a translation, even a
// perfect guess says nothing of what lies ahead.
static void lengthen(ikm_step_control *control, const ikm_secant *secant,
                     double error, double miss) {
  const double growth = fmax(TOLERATED / fmax(error, TOLERATED / USUAL_GROWTH),
                             fmin(secant->yy, 1) / (miss + secant->rounding));
  control->time_step = fmin(control->time_step * growth, LONGEST_TIME_STEP);
}

bool ikm_control_time_step(ikm_step_control *control, ikm_model *model,
                           bool affine) {
  const ikm_secant *secant = &model->staged;
  if (affine) {
    lengthen(control, secant, 0, 0);
    return true;
  }
  const double model_error = ikm_model_error(control, secant);
  const double error = model_error / allowance(control, secant);
  // The time step may far exceed what the guess made use of.
  if (error > TOLERATED)
    control->time_step = fmin(control->time_step / 2, control->length);
  else
    lengthen(control, secant, error, secant->miss);
  // Where T nearly translates, no fit lowers the residual, and an endless time
  // step stands still. One that the model can resolve moves on.
  if (control->unexplained > 0.8)
    control->time_step =
        fmin(control->time_step, 8 * fmax(control->length, control->damping));
  if (model_error > IKM_STALE) {
    ikm_model_keep(model, (int)(KEPT * model->count + 0.5));
    ikm_model_distrust(model, BLAMED * fmin(model_error, 1));
  }
  return error <= WILD;
}

void ikm_control_cut_back(ikm_step_control *control, ikm_model *model) {
  control->time_step = fmin(control->time_step / 2, control->length) / 2;
  // The next guess must not be made with the old factor.
  ikm_model_distrust(model, 0);
}

bool ikm_control_damping(ikm_step_control *control, const ikm_secant *secant) {
  const double slope = ikm_slope(secant);
  const double full_step = control->calibration.full_step;
  const bool overshoots = control->damping * secant->sy > 2.01 * secant->ss &&
                          ikm_expands(secant, control->damping);
  if (overshoots)
    control->damping *= ikm_shortening(control->damping * slope);
  // Otherwise one steep stretch would slow all the rest of the run.
  else if (!(control->damping * slope >= 0.25))
    control->damping = fmin(2 * control->damping, full_step);
  return overshoots;
}
