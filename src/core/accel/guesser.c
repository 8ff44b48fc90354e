// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/guesser.h"
#include "accel/drift.h"

#include <math.h>

#define ALLOWED_GROWTH 3.0
#define ALLOWED_MISPREDICTION 1.05
#define HISTORY_KEPT 0.8 // after a misprediction
#define LONG_STEP 64.0   // in residuals
#define LEVEL_CHANGE 3e-3
#define HARMLESS_RISE 1.001

void ikm_guesser_reserve(ikm_run *run, ikm_guesser *guesser) {
  ikm_secants_reserve(run, &guesser->secants);
  ikm_reserve(&run->space, &guesser->origin);
  guesser->radius = INFINITY;
  ikm_guesser_pause(guesser);
}

void ikm_guesser_pause(ikm_guesser *guesser) {
  guesser->pending = guesser->rose = false;
  guesser->mixing = 1;
}

static bool mispredicted(const ikm_guesser *guesser, const ikm_sample *sample) {
  return sample->residual > ALLOWED_MISPREDICTION * guesser->predicted;
}

// Where T is nearly a translation, a long step far past the solution leaves the
// residual's norm as it was. Its direction gives the step away: it points back.
static bool overshot(const ikm_run *run, const ikm_guesser *guesser,
                     const ikm_sample *sample) {
  const bool suspect = guesser->mixing > 1
                           ? guesser->step > 4 * sample->residual
                           : guesser->step > LONG_STEP * sample->residual &&
                                 mispredicted(guesser, sample);
  return suspect && sample->residual > 0.9 * guesser->secants.residual &&
         -ikm_empty_radius(&run->space, sample, guesser->origin.data) >
             0.3 * guesser->step;
}

bool ikm_guesser_rejects(const ikm_run *run, ikm_guesser *guesser,
                         const ikm_sample *sample) {
  const bool harmful =
      guesser->pending &&
      (sample->residual > ALLOWED_GROWTH * guesser->least_residual ||
       overshot(run, guesser, sample));
  if (harmful)
    guesser->radius = guesser->step / 4;
  return harmful;
}

static void learn_from_guess(ikm_guesser *guesser, const ikm_sample *sample) {
  ikm_secants *secants = &guesser->secants;
  const double before = secants->residual;
  const double now = sample->residual;
  if (mispredicted(guesser, sample))
    ikm_secants_keep(secants,
                     (int)(HISTORY_KEPT * secants->cholesky.order) + 1);
  const bool harmless = now <= HARMLESS_RISE * before;
  const bool level = harmless && now > 0.9 * before &&
                     fabs(now - before) < LEVEL_CHANGE * guesser->mixing * now;
  guesser->rose = !harmless;
  guesser->mixing = level ? 2 * guesser->mixing : 1;
  if (harmless)
    guesser->radius *= 2;
}

void ikm_guesser_accept(const ikm_run *run, ikm_guesser *guesser,
                        const ikm_sample *sample) {
  if (guesser->pending)
    learn_from_guess(guesser, sample);
  if (!guesser->pending || sample->residual < guesser->least_residual)
    guesser->least_residual = sample->residual;
  guesser->pending = false;
  ikm_secants_add(run, &guesser->secants, sample);
}

// No fixed point of a nonexpansive T lies uphill along x - T x. Secants point
// there when they are mostly noise, or where the residual flattens out far
// away. After a rise T may be expansive here, and they are believed.
static bool climbs(const ikm_run *run, const ikm_guesser *guesser) {
  const double suspect = guesser->mixing > 1 ? 1 : LONG_STEP;
  return !guesser->rose &&
         guesser->step > suspect * guesser->secants.residual &&
         ikm_secants_ascent(run, &guesser->secants) > 0.7 * guesser->step;
}

static bool descend(const ikm_run *run, ikm_guesser *guesser, void *next) {
  const double residual = guesser->secants.residual;
  guesser->predicted = residual;
  guesser->step = fmin(guesser->radius, guesser->mixing * residual);
  return ikm_secants_relax(run, &guesser->secants, guesser->step / residual,
                           next);
}

bool ikm_guesser_propose(const ikm_run *run, ikm_guesser *guesser,
                         const ikm_sample *sample, void *next) {
  guesser->pending = true;
  ikm_copy(&run->space, guesser->origin.data, sample->point);
  guesser->predicted = ikm_secants_fit(run, &guesser->secants);
  if (!ikm_secants_extrapolate(run, &guesser->secants, guesser->mixing, next))
    return false;
  guesser->step = ikm_space_distance(&run->space, next, sample->point);
  guesser->radius = fmax(guesser->radius, 2 * sample->residual);
  if (climbs(run, guesser))
    return descend(run, guesser, next);
  if (guesser->step <= guesser->radius)
    return true;
  const double share = guesser->radius / guesser->step;
  guesser->predicted += (1 - share) * (sample->residual - guesser->predicted);
  guesser->step = guesser->radius;
  return ikm_blend(&run->space, next, sample->point, next, share);
}
