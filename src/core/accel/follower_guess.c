// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The follower's next query.

#include "accel/follower_parts.h"
#include "accel/spectrum.h"
#include "vector/entries.h"

#include <math.h>

// How much of a positive entry a guess must leave.
#define POSITIVE_SHARE 0.1
#define NEGLIGIBLE 1e-8 // of the norm of x

// Drops the secants that the newer ones contradict, and returns the stride that
// the rest allow.
static double consult_spectrum(ikm_follower *follower) {
  const ikm_pursuit *pursuit = &follower->pursuit;
  const ikm_gait *gait = &follower->gait;
  ikm_model *model = &follower->model;
  const bool curved = pursuit->last_surprise > 0 &&
                      pursuit->samples - pursuit->last_surprise < model->count;
  // A combination of secants can repel before any one of them expands.
  const bool wary =
      pursuit->expansive || pursuit->samples <= 2 * (int64_t)IKM_SMALL;
  if (!(curved || wary) || model->count == 0 || gait->stride < gait->damping ||
      follower->shape.affine_afar == IKM_YES)
    return gait->stride;
  const ikm_basis basis = ikm_basis_of(model);
  const double stride =
      wary && !pursuit->seeking
          ? ikm_faithful_stride(model, &basis, gait->stride, gait->damping)
          : gait->stride;
  if (curved && basis.cut_short && !ikm_seems_affine(follower))
    ikm_model_keep(model, basis.factor.order);
  return stride;
}

static bool seek(const ikm_run *run, ikm_follower *follower, void *next) {
  ikm_gait *gait = &follower->gait;
  ikm_model *model = &follower->model;
  gait->unexplained = ikm_model_fit(model, INFINITY);
  gait->reach = ikm_model_step(run, model, gait->damping, next);
  gait->stride = fmax(gait->stride, 2 * gait->damping);
  if (gait->reach <= gait->stride || isinf(gait->reach))
    return isfinite(gait->reach);
  const double share = gait->stride / gait->reach;
  gait->unexplained += (1 - share) * (1 - gait->unexplained);
  gait->reach = gait->stride;
  return ikm_blend(&run->space, next, ikm_model_base(model).point, next, share);
}

// Zero is often a wall that iteration never crosses, as for weights, and the
// points beyond it belong to another fixed point. An affine T has none.
static bool may_have_walls(const ikm_run *run, const ikm_follower *follower) {
  return !run->space.is_complex && !ikm_seems_affine(follower);
}

// Shortening the step keeps every linear quantity that T conserves, such as a
// total mass. Raising single entries does not, so only tiny ones are raised.
static void stay_off_walls(const ikm_run *run, ikm_follower *follower,
                           void *next) {
  ikm_gait *gait = &follower->gait;
  const ikm_sample base = ikm_model_base(&follower->model);
  const void *safe = base.answer;
  if (gait->damping < 1) {
    void *damped = follower->model.s.data; // free until the next sample
    ikm_blend(&run->space, damped, base.point, base.answer, gait->damping);
    safe = damped;
  }
  const double part =
      ikm_keep_positive(&run->space, next, safe, follower->signs.data,
                        POSITIVE_SHARE, NEGLIGIBLE * base.size);
  follower->pursuit.walled = part < 1;
  gait->reach *= part;
  gait->unexplained += (1 - part) * (1 - gait->unexplained);
}

static bool guess(const ikm_run *run, ikm_follower *follower, void *next) {
  ikm_gait *gait = &follower->gait;
  ikm_model *model = &follower->model;
  // Where one step does half the way, the rest is no further than a plain step.
  const bool quick = follower->pursuit.samples == 2 &&
                     2 * model->staged.sy >= model->staged.ss;
  gait->unexplained = ikm_model_fit(model, quick ? INFINITY : gait->stride);
  gait->reach = ikm_model_step(run, model, gait->damping, next);
  if (isfinite(gait->reach) && may_have_walls(run, follower))
    stay_off_walls(run, follower, next);
  return isfinite(gait->reach);
}

bool ikm_follower_propose(ikm_run *run, ikm_follower *follower, void *next) {
  ikm_pursuit *pursuit = &follower->pursuit;
  ikm_gait *gait = &follower->gait;
  ikm_model_catch_up(run, &follower->model);
  const double stride = consult_spectrum(follower);
  pursuit->walled = false;
  pursuit->held = stride < gait->stride;
  if (pursuit->held && ikm_seems_affine(follower) &&
      follower->shape.affine_afar == IKM_UNKNOWN) {
    const ikm_sample base = ikm_model_base(&follower->model);
    if (ikm_shape_ask(run, &follower->shape, IKM_PROBE_FAR, &base, next))
      return true;
  }
  if (follower->trail.remaining > 0) {
    follower->trail.remaining--;
    return ikm_follower_step_plainly(run, follower, next);
  }
  if (follower->model.count == 0 ||
      (stride < gait->damping && !pursuit->seeking))
    return ikm_follower_step_plainly(run, follower, next);
  const bool urgent =
      pursuit->held || pursuit->seeking || pursuit->failures > 0;
  gait->stride =
      urgent ? stride : ikm_model_handy_stride(&follower->model, stride);
  pursuit->step = IKM_GUESS;
  pursuit->on_trail = false;
  run->status.speculative = true;
  return pursuit->seeking ? seek(run, follower, next)
                          : guess(run, follower, next);
}
