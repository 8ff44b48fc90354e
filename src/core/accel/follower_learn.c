// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the follower learns from a sample, and whether it moves there.

#include "accel/follower_parts.h"
#include "vector/entries.h"

#include <math.h>

#define WILD 1.5 // the error of a step at which the guess is dropped
#define KEPT_IF_STALE 0.8
#define KEPT_IF_WILD 0.5
#define BLAMED 0.3 // the share of a surprise that is laid on the secants kept

// The rise of the residual that a step may cause if it overshoots, and that
// makes a departure if T repels.
#define RISE 4.0

enum {
  MOST_STEEP_STEPS = 3,
  MOST_ERRATIC_STEPS = 30,
  MOST_REPELLED_STEPS = 300
};

static void begin(const ikm_run *run, ikm_follower *follower,
                  const ikm_sample *first) {
  follower->gait = ikm_first_gait();
  follower->pursuit.on_trail = true;
  follower->pursuit.next_probe = IKM_FIRST_PROBE;
  follower->pursuit.least_residual = first->residual;
  follower->pursuit.residual_mark = first->residual;
  ikm_shape_begin(run, &follower->shape, first);
  ikm_forget_signs(&run->space, follower->signs.data);
}

// |s - y| > |s|, by more than rounding can explain.
static bool expands(const ikm_secant *secant) {
  const double doubt = 10 * secant->rounding;
  return secant->yy - 2 * secant->sy >
         1e-6 * secant->ss + doubt * (doubt + 2 * sqrt(secant->ss));
}

static void measure(const ikm_run *run, ikm_follower *follower,
                    const ikm_sample *sample) {
  ikm_pursuit *pursuit = &follower->pursuit;
  const ikm_secant *secant = &follower->model.staged;
  if (pursuit->samples++ == 0)
    begin(run, follower, sample);
  ikm_model_stage(run, &follower->model, sample);
  pursuit->expansive |= expands(secant);
  pursuit->gain = fmax(pursuit->gain, sqrt(secant->yy / secant->ss));
  pursuit->surprise =
      pursuit->step == IKM_GUESS ? ikm_surprise(&follower->gait, secant) : 0;
  if (pursuit->step == IKM_GUESS)
    ikm_judge_shape(run, follower);
}

// These learn from the staged sample, and tell whether it is to be the base.

static bool judge_steepness(ikm_follower *follower, double residual) {
  ikm_gait *gait = &follower->gait;
  const ikm_secant *secant = &follower->model.staged;
  ikm_pursuit *pursuit = &follower->pursuit;
  if (!ikm_is_too_steep(gait, secant,
                        pursuit->seeking || (pursuit->step == IKM_PLAIN_STEP &&
                                             secant->sy > 0))) {
    if (!ikm_seems_affine(follower))
      ikm_gait_undamp(gait, secant);
    return true;
  }
  ikm_gait_damp(gait, secant);
  pursuit->steep_steps++;
  follower->trail.damped |= pursuit->on_trail;
  if (pursuit->step != IKM_PLAIN_STEP || ikm_seems_affine(follower) ||
      residual <= RISE * ikm_model_base(&follower->model).residual)
    return true;
  if (!pursuit->seeking)
    gait->stride = 0;
  return false;
}

static bool judge_guess(ikm_follower *follower) {
  ikm_gait *gait = &follower->gait;
  const ikm_secant *secant = &follower->model.staged;
  if (ikm_seems_affine(follower)) {
    ikm_gait_after_guess(gait, secant, 0, 0);
    return true;
  }
  const double surprise = follower->pursuit.surprise;
  const double error = ikm_step_error(gait, secant, surprise);
  ikm_gait_after_guess(gait, secant, error, secant->miss);
  ikm_gait_avoid_stagnation(gait);
  if (surprise > IKM_STALE) {
    ikm_fade(follower, error > WILD ? KEPT_IF_WILD : KEPT_IF_STALE);
    ikm_model_distrust(&follower->model, BLAMED * fmin(surprise, 1));
  }
  return error <= WILD;
}

// In a search the stride is only the radius of a trust region.
static bool judge_sought(ikm_follower *follower, double residual) {
  if (residual > RISE * follower->pursuit.least_residual) {
    follower->gait.stride = follower->gait.reach / 4;
    ikm_fade(follower, 0);
    return false;
  }
  if (follower->pursuit.surprise > IKM_STALE)
    ikm_fade(follower, KEPT_IF_STALE);
  if (residual < ikm_model_base(&follower->model).residual)
    follower->gait.stride *= 2;
  return true;
}

static bool judge(ikm_follower *follower, double residual) {
  const ikm_pursuit *pursuit = &follower->pursuit;
  if (!follower->model.has_base)
    return true;
  if (!judge_steepness(follower, residual))
    return false;
  if (pursuit->step == IKM_GUESS)
    return pursuit->seeking ? judge_sought(follower, residual)
                            : judge_guess(follower);
  if (pursuit->step == IKM_PLAIN_STEP &&
      (follower->model.count > 0 || follower->gait.stride == 0))
    ikm_gait_after_plain_step(&follower->gait);
  return true;
}

// Iteration that wanders for ever neither gains on the residual nor gets away.
// If even its shortest steps surprise, it needs more damping. If it is repelled
// again and again, none will help.
static void watch_for_wandering(ikm_follower *follower, const ikm_sample *base,
                                bool repelled) {
  ikm_pursuit *pursuit = &follower->pursuit;
  ikm_gait *gait = &follower->gait;
  const bool unsolved = base->residual > 1e-2 * follower->shape.first.distance;
  pursuit->repelled_steps = (repelled || pursuit->held) && unsolved
                                ? pursuit->repelled_steps + 1
                                : fmax(pursuit->repelled_steps - 0.1, 0);
  pursuit->erratic_steps += pursuit->expansive &&
                            pursuit->surprise > IKM_STALE &&
                            gait->stride <= gait->damping;
  const bool gains = base->residual < pursuit->residual_mark / 2;
  const bool grows = base->size > 2 * pursuit->size_mark;
  if (gains) {
    pursuit->residual_mark = base->residual;
    gait->lightest_damping = fmin(1.1 * gait->lightest_damping, 1);
  }
  if (grows)
    pursuit->size_mark = base->size;
  if (gains || grows)
    pursuit->repelled_steps = pursuit->erratic_steps = pursuit->steep_steps = 0;
  if (pursuit->erratic_steps > MOST_ERRATIC_STEPS) {
    gait->lightest_damping = gait->damping /= 2;
    pursuit->erratic_steps = 0;
  }
}

// Ever more damping without gain, where iteration from x_1 has needed none: a
// guess has left the natural domain of T, and the flow is running into a pole.
// Each return to the trail doubles the patience, in case T is simply steep.
static void escape_poles(const ikm_run *run, ikm_follower *follower) {
  ikm_pursuit *pursuit = &follower->pursuit;
  const ikm_trail *trail = &follower->trail;
  if (trail->damped || ikm_seems_affine(follower) ||
      ikm_model_base(&follower->model).residual < trail->norms.distance ||
      pursuit->steep_steps <= MOST_STEEP_STEPS * (double)(trail->stint + 1))
    return;
  follower->gait = ikm_first_gait();
  ikm_resume_trail(run, follower);
  pursuit->residual_mark = pursuit->least_residual;
  pursuit->size_mark = pursuit->steep_steps = 0;
}

static ikm_move advance(ikm_run *run, ikm_follower *follower) {
  ikm_pursuit *pursuit = &follower->pursuit;
  ikm_model *model = &follower->model;
  const bool repelled = pursuit->expansive && model->staged.sy < 0;
  if (ikm_seems_affine(follower) && ikm_model_wants_room(run, model))
    ikm_model_grow(run, model);
  ikm_model_accept(run, model, pursuit->step == IKM_FOREIGN_STEP);
  const ikm_sample base = ikm_model_base(model);
  pursuit->failures = 0;
  pursuit->base_on_trail = pursuit->on_trail;
  if (pursuit->on_trail)
    ikm_mark_trail(run, &follower->trail, &base);
  if (!run->space.is_complex && follower->shape.affine_afar != IKM_YES)
    ikm_note_signs(&run->space, follower->signs.data, base.answer);

  const bool following =
      !pursuit->seeking && follower->shape.affine_afar != IKM_YES;
  if (following)
    watch_for_wandering(follower, &base, repelled);
  if (following && pursuit->expansive &&
      (base.size + base.residual > ikm_far_away(&follower->shape) ||
       pursuit->repelled_steps > MOST_REPELLED_STEPS)) {
    ikm_seek_from_start(run, follower);
    return IKM_DEPARTS;
  }
  const bool departs =
      following && repelled && base.residual > RISE * pursuit->least_residual;
  if (departs || base.residual < pursuit->least_residual ||
      (pursuit->seeking && pursuit->step != IKM_GUESS))
    pursuit->least_residual = base.residual;
  if (following)
    escape_poles(run, follower);
  return departs ? IKM_DEPARTS : IKM_ADVANCES;
}

ikm_move ikm_follower_take(ikm_run *run, ikm_follower *follower,
                           const ikm_sample *sample, void *next) {
  ikm_shape *shape = &follower->shape;
  if (run->probing) {
    ikm_shape_hear(run, shape, sample->answer);
    if (shape->probe == IKM_PROBE_FAR)
      return IKM_STAYS;
  } else {
    measure(run, follower, sample);
    if (ikm_probes(run, follower, next))
      return IKM_PROBING;
  }
  run->affine = ikm_seems_affine(follower);
  ikm_model_set_width(run, &follower->model,
                      shape->complex_linear == IKM_YES ? 2 : 1);
  return judge(follower, ikm_model_staged(&follower->model).residual)
             ? advance(run, follower)
             : IKM_STAYS;
}
