// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The life of a follower, and its ways back when a query fails.

#include "accel/follower_parts.h"
#include "accel/spectrum.h"
#include "vector/entries.h"

#include <math.h>

enum { MOST_TRAIL_FAILURES = 6 }; // each quarters the damping

#define MOST_LEAK 0.01 // of a repulsion that is believed

void ikm_follower_reserve(ikm_run *run, ikm_follower *follower) {
  ikm_model_reserve(run, &follower->model);
  ikm_shape_reserve(&run->space, &follower->shape, &follower->model.shift);
  ikm_reserve(&run->space, &follower->trail.point);
  ikm_reserve(&run->space, &follower->trail.answer);
  ikm_reserve_signs(&run->space, &follower->signs);
}

void ikm_follower_reset(const ikm_run *run, ikm_follower *follower) {
  follower->pursuit = (ikm_pursuit){0};
  ikm_model_forget(&follower->model);
  ikm_model_set_width(run, &follower->model, 1);
}

void ikm_mark_trail(const ikm_run *run, ikm_trail *trail,
                    const ikm_sample *sample) {
  ikm_copy(&run->space, trail->point.data, sample->point);
  ikm_copy(&run->space, trail->answer.data, sample->answer);
  trail->norms = (ikm_norms){sample->residual, sample->size};
}

static void return_to_trail(const ikm_run *run, ikm_follower *follower) {
  const ikm_trail *trail = &follower->trail;
  const ikm_sample last = {trail->point.data, trail->answer.data,
                           trail->norms.distance, trail->norms.size};
  ikm_model_forget(&follower->model);
  ikm_model_stage(run, &follower->model, &last);
  ikm_model_accept(run, &follower->model, false);
  follower->gait.stride = follower->gait.damping;
  follower->pursuit.base_on_trail = true;
  follower->pursuit.least_residual = last.residual;
}

void ikm_resume_trail(const ikm_run *run, ikm_follower *follower) {
  ikm_trail *trail = &follower->trail;
  return_to_trail(run, follower);
  trail->remaining = trail->stint;
  trail->stint = 2 * trail->stint + 1;
}

void ikm_seek_from_start(ikm_run *run, ikm_follower *follower) {
  const ikm_sample first = ikm_first_sample(&follower->shape);
  follower->pursuit.seeking = run->status.unreached = true;
  follower->gait = ikm_first_gait();
  follower->trail.remaining = 0;
  ikm_mark_trail(run, &follower->trail, &first);
  return_to_trail(run, follower);
  follower->gait.stride = INFINITY;
}

void ikm_fade(ikm_follower *follower, double share) {
  follower->pursuit.last_surprise = follower->pursuit.samples;
  ikm_model_keep(&follower->model, (int)(share * follower->model.count + 0.5));
}

bool ikm_follower_step_plainly(ikm_run *run, ikm_follower *follower,
                               void *next) {
  ikm_pursuit *pursuit = &follower->pursuit;
  const ikm_sample base = ikm_model_base(&follower->model);
  pursuit->step = IKM_PLAIN_STEP;
  pursuit->on_trail = pursuit->base_on_trail;
  run->status.speculative = !pursuit->on_trail;
  run->may_retreat = follower->trail.failures < MOST_TRAIL_FAILURES ||
                     (pursuit->expansive && !pursuit->seeking);
  return ikm_blend(&run->space, next, base.point, base.answer,
                   follower->gait.damping);
}

void ikm_follower_retreat(ikm_run *run, ikm_follower *follower, void *next) {
  ikm_pursuit *pursuit = &follower->pursuit;
  ikm_trail *trail = &follower->trail;
  if (pursuit->step == IKM_GUESS) {
    if (isinf(follower->gait.reach))
      ikm_fade(follower, 0);
    ikm_gait_shorten(&follower->gait);
    if (++pursuit->failures == 1 && ikm_follower_propose(run, follower, next))
      return;
    follower->gait.stride = 0;
  } else if (pursuit->step == IKM_FOREIGN_STEP) {
    follower->gait.stride = 0;
  } else if (!pursuit->on_trail) {
    ikm_resume_trail(run, follower);
  } else if (trail->failures++ < MOST_TRAIL_FAILURES) {
    follower->gait.damping /= 4;
    follower->gait.stride = 0;
  } else {
    ikm_seek_from_start(run, follower);
  }
  follower->model.foreseen = 0;
  ikm_follower_step_plainly(run, follower, next);
}

void ikm_follower_yield(ikm_run *run, ikm_follower *follower, bool afresh) {
  follower->pursuit.step = IKM_FOREIGN_STEP;
  follower->pursuit.on_trail = follower->pursuit.held = false;
  run->status.speculative = true;
  follower->gait.stride = fmax(follower->gait.stride, follower->gait.damping);
  if (afresh) {
    ikm_model_forget(&follower->model);
    follower->gait.stride = follower->gait.damping;
  }
}

bool ikm_follower_is_optimal(const ikm_run *run, const ikm_follower *follower) {
  const ikm_model *model = &follower->model;
  return ikm_seems_affine(follower) &&
         follower->pursuit.samples <= ikm_longest_history(run, model) &&
         (model->count + model->width <= model->capacity ||
          (size_t)model->capacity >= run->space.length ||
          ikm_model_wants_room(run, model));
}

// A model that leaves out some directions can repel though T attracts, if T is
// far from normal. So it is believed only if it leaves out none, or none that
// its repulsion leads to, or if iteration itself was seen to lead nowhere.
void ikm_follower_conclude(ikm_run *run, ikm_follower *follower) {
  const ikm_pursuit *pursuit = &follower->pursuit;
  ikm_model *model = &follower->model;
  const bool affine = ikm_seems_affine(follower);
  const bool escapes =
      pursuit->seeking || follower->shape.affine_afar == IKM_YES;
  if (!pursuit->expansive && !escapes)
    return;
  ikm_model_catch_up(run, model);
  const ikm_basis basis = ikm_basis_of(model);
  const bool whole =
      (size_t)basis.factor.order == run->space.length && basis.doubt < 1e-2;
  if (!whole && !escapes && !(affine && follower->gait.damping < 1))
    return;
  if (!affine)
    ikm_model_keep(model, basis.factor.order);
  const bool undampable = ikm_faithful_stride(model, &basis, 1e6, 1) < 1e6;
  const ikm_repulsion repulsion = ikm_model_repulsion(model);
  // In the largest entry, a leak can count this much more than in the 2-norm.
  const double leak = repulsion.leak * sqrt((double)run->space.length);
  run->status.repelling =
      repulsion.gain > (whole || pursuit->seeking ? 0 : leak / MOST_LEAK);
  run->status.unreached |= run->status.repelling && (escapes || undampable);
}
