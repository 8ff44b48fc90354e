// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// When the follower asks whether T is affine, and what its guesses tell of
// that.

#include "accel/follower_parts.h"

#include <math.h>

// A guess that misses by less has tested T as well as a probe would.
#define EXACT 1e-9
// A guess of so many damped steps shows a run slow enough to afford a probe.
#define LONG_REACH 10.0

// An affine T can only surprise by its rounding, and by magnifying what the fit
// left unexplained. It may do so before any secant has shown that it can.
void ikm_judge_shape(const ikm_run *run, ikm_follower *follower) {
  const ikm_pursuit *pursuit = &follower->pursuit;
  const ikm_secant *secant = &follower->model.staged;
  const double excused =
      fmax(pursuit->expansive ? 3 * pursuit->gain : 0, 2) *
          follower->gait.unexplained +
      ikm_loose_rounding_level(run, secant->rounding / run->epsilon);
  if (pursuit->surprise > IKM_STALE + excused)
    ikm_shape_refute(&follower->shape);
  else if (secant->miss < EXACT && follower->shape.affine == IKM_UNKNOWN)
    follower->shape.affine = IKM_YES;
}

// Whether the run is held back in a way that an affine T does not need.
static bool is_cautious(const ikm_follower *follower) {
  const ikm_pursuit *pursuit = &follower->pursuit;
  return pursuit->walled ||
         (pursuit->expansive && (pursuit->held || follower->gait.damping < 1));
}

static bool doubts_shape(const ikm_run *run, const ikm_follower *follower) {
  const ikm_pursuit *pursuit = &follower->pursuit;
  const ikm_gait *gait = &follower->gait;
  const ikm_model *model = &follower->model;
  const bool due = pursuit->samples >= pursuit->next_probe;
  const bool surprised = pursuit->surprise > IKM_STALE;
  if (ikm_model_wants_room(run, model) &&
      (size_t)model->capacity < run->space.length &&
      (due || !ikm_seems_affine(follower)))
    return true;
  if (ikm_seems_affine(follower))
    return due && surprised;
  const bool slow = pursuit->step == IKM_GUESS && pursuit->surprise <= EXACT &&
                    gait->reach > LONG_REACH * gait->damping;
  return slow ||
         (due && (is_cautious(follower) || (pursuit->expansive && surprised)));
}

// Probes are made only when the answer would change what is done.
bool ikm_probes(ikm_run *run, ikm_follower *follower, void *next) {
  ikm_pursuit *pursuit = &follower->pursuit;
  ikm_shape *shape = &follower->shape;
  if (shape->affine == IKM_NO || !follower->model.has_base)
    return false;
  const bool aside = run->space.is_complex && shape->complex_linear != IKM_NO &&
                     follower->model.capacity > 1;
  if (!(aside && shape->complex_linear == IKM_UNKNOWN) &&
      !doubts_shape(run, follower))
    return false;
  pursuit->next_probe =
      pursuit->samples + pursuit->samples / 4 + IKM_FIRST_PROBE;
  const ikm_sample latest = ikm_model_staged(&follower->model);
  return ikm_shape_ask(run, shape, aside ? IKM_PROBE_ASIDE : IKM_PROBE_BETWEEN,
                       &latest, next);
}
