// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/gait.h"

#include <math.h>

// The surprise that the stride is set to cause.
#define TOLERATED 0.25

// A change of g along the step, in residuals. At 2 it is reversed.
#define OVERSHOOT 1.5

#define NO_REACH 1e-8 // in damped steps
#define USUAL_GROWTH 4.0
#define LONGEST_STRIDE 1e18

// A secant across a wide step can be far steeper than T is at its start.
#define MOST_DAMPING_AT_ONCE 100.0

ikm_gait ikm_first_gait(void) {
  return (ikm_gait){
      .stride = 1, .damping = 1, .lightest_damping = 1, .trusted_reach = 1};
}

double ikm_surprise(const ikm_gait *gait, const ikm_secant *secant) {
  if (isnan(secant->miss))
    return INFINITY;
  // A model that added nothing to the damped step is not to blame for it.
  const bool idle =
      gait->reach < NO_REACH * gait->damping && gait->unexplained > 0.99;
  return idle ? 0 : secant->miss - gait->unexplained;
}

// The stride may far exceed what the step made use of, so the reach bounds it.
// After a wild leap, the geometric mean finds the right scale sooner.
void ikm_gait_shorten(ikm_gait *gait) {
  const double failed = fmin(gait->stride, 2 * gait->reach);
  gait->stride =
      fmin(failed / 2, sqrt(failed * fmax(gait->trusted_reach, gait->damping)));
}

// A long step along a curved valley ends on its side. The residual there is
// large, but the step is nearly right, unless g has turned to point back.
double ikm_step_error(const ikm_gait *gait, const ikm_secant *secant,
                      double surprise) {
  const bool overshot = secant->sy > OVERSHOOT * sqrt(secant->ss);
  return overshot ? surprise : surprise / fmax(1, fmin(gait->reach / 2, 8));
}

void ikm_gait_after_guess(ikm_gait *gait, const ikm_secant *secant,
                          double error, double miss) {
  if (error > TOLERATED) {
    ikm_gait_shorten(gait);
    return;
  }
  gait->trusted_reach = gait->reach;
  // What the fit left unexplained can hide an error, so only a small miss earns
  // more. Where g hardly changes, as in a translation, even a perfect guess
  // says nothing of what lies ahead.
  const double growth = fmax(TOLERATED / fmax(error, TOLERATED / USUAL_GROWTH),
                             fmin(secant->yy, 1) / (miss + secant->rounding));
  gait->stride = fmin(gait->stride * growth, LONGEST_STRIDE);
}

void ikm_gait_after_plain_step(ikm_gait *gait) {
  gait->stride = fmax(gait->stride, gait->damping);
}

// Where T nearly translates, no fit lowers the residual, and an endless stride
// stands still. One that the model can resolve moves on.
void ikm_gait_avoid_stagnation(ikm_gait *gait) {
  if (gait->unexplained > 0.8)
    gait->stride = fmin(gait->stride, 8 * fmax(gait->reach, gait->damping));
}

static double steepness(const ikm_secant *secant) {
  return sqrt(secant->yy / secant->ss);
}

// No secant of a nonexpansive T has a slope above 2.
bool ikm_is_too_steep(const ikm_gait *gait, const ikm_secant *secant,
                      bool either_way) {
  const double slope = either_way ? steepness(secant) : secant->sy / secant->ss;
  return gait->damping * slope > 2.01 &&
         sqrt(secant->yy) > 100 * secant->rounding;
}

void ikm_gait_damp(ikm_gait *gait, const ikm_secant *secant) {
  // The steep direction is out of sight while it is damped, but still there.
  if (gait->lifted)
    gait->lightest_damping = gait->damping / 2;
  gait->lifted = false;
  gait->damping =
      fmax(1 / steepness(secant), gait->damping / MOST_DAMPING_AT_ONCE);
}

void ikm_gait_undamp(ikm_gait *gait, const ikm_secant *secant) {
  if (gait->damping < gait->lightest_damping &&
      !(gait->damping * steepness(secant) >= 0.25)) {
    gait->damping = fmin(2 * gait->damping, gait->lightest_damping);
    gait->lifted = true;
  }
}
