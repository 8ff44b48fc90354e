// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/follower.h"
#include "accel/spectrum.h"
#include "vector/entries.h"

#include <math.h>

// Surprises at which the oldest secants go, and at which the guess goes too.
#define STALE 0.05
#define WILD 1.5
#define KEPT_IF_STALE 0.8
#define KEPT_IF_WILD 0.5

// The rise of the residual that a step may cause if it overshoots, and that
// makes a departure if T repels.
#define RISE 4.0

// How much of a positive entry a guess must leave.
#define POSITIVE_SHARE 0.1

enum {
  FIRST_PROBE = 8,
  MOST_ERRATIC_STEPS = 30,
  MOST_REPELLED_STEPS = 300,
  MOST_TRAIL_FAILURES = 6 // each quarters the damping
};

void ikm_follower_reserve(ikm_run *run, ikm_follower *follower) {
  ikm_model_reserve(run, &follower->model);
  ikm_shape_reserve(&run->space, &follower->shape);
  ikm_reserve(&run->space, &follower->trail.point);
  ikm_reserve(&run->space, &follower->trail.answer);
  ikm_reserve(&run->space, &follower->lowest);
}

void ikm_follower_reset(ikm_follower *follower) {
  follower->course = (ikm_course){0};
  ikm_model_forget(&follower->model);
  ikm_model_set_width(&follower->model, 1);
}

static bool is_affine(const ikm_follower *follower) {
  return follower->shape.affine == IKM_YES;
}

static void begin(const ikm_run *run, ikm_follower *follower,
                  const ikm_sample *first) {
  follower->gait = ikm_first_gait();
  follower->course.on_trail = true;
  follower->course.next_probe = FIRST_PROBE;
  follower->course.least_residual = first->residual;
  follower->course.residual_mark = first->residual;
  ikm_shape_begin(&run->space, &follower->shape, first);
  ikm_copy(&run->space, follower->lowest.data, first->answer);
}

static void mark_trail(const ikm_run *run, ikm_trail *trail,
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
  ikm_model_accept(run, &follower->model);
  follower->gait.stride = follower->gait.damping;
  follower->course.base_on_trail = true;
  follower->course.least_residual = last.residual;
}

static void seek_from_start(ikm_run *run, ikm_follower *follower) {
  const ikm_sample first = ikm_first_sample(&follower->shape);
  follower->course.seeking = run->status.unreached = true;
  follower->gait = ikm_first_gait();
  follower->trail.remaining = 0;
  mark_trail(run, &follower->trail, &first);
  return_to_trail(run, follower);
  follower->gait.stride = INFINITY;
}

// |s - y| > |s|, by more than rounding can explain.
static bool expands(const ikm_secant *secant) {
  const double doubt = 10 * secant->rounding;
  return secant->yy - 2 * secant->sy >
         1e-6 * secant->ss + doubt * (doubt + 2 * sqrt(secant->ss));
}

static void measure(const ikm_run *run, ikm_follower *follower,
                    const ikm_sample *sample) {
  ikm_course *course = &follower->course;
  const ikm_secant *secant = &follower->model.staged;
  if (course->samples++ == 0)
    begin(run, follower, sample);
  ikm_model_stage(run, &follower->model, sample);
  course->expansive |= expands(secant);
  course->gain = fmax(course->gain, sqrt(secant->yy / secant->ss));
  course->surprise =
      course->step == IKM_GUESS ? ikm_surprise(&follower->gait, secant) : 0;
  // An affine T can only surprise by magnifying what the fit left unexplained.
  const double excused =
      course->expansive ? 3 * course->gain * follower->gait.unexplained : 0;
  if (course->surprise > STALE + excused + 10 * secant->rounding)
    ikm_shape_refute(&follower->shape);
}

// Probes are made only when the answer would change what is done.
static bool probes(ikm_run *run, ikm_follower *follower, void *next) {
  ikm_course *course = &follower->course;
  ikm_shape *shape = &follower->shape;
  if (shape->affine == IKM_NO || !follower->model.has_base)
    return false;
  const bool aside = run->space.is_complex && shape->complex_linear != IKM_NO &&
                     follower->model.capacity > 1;
  const bool in_doubt =
      course->expansive && course->samples >= course->next_probe &&
      (course->surprise > STALE ||
       (!is_affine(follower) && (course->held || follower->gait.damping < 1)));
  if (!in_doubt && !(aside && shape->complex_linear == IKM_UNKNOWN) &&
      !ikm_model_wants_room(run, &follower->model))
    return false;
  course->next_probe = course->samples + course->samples / 4 + FIRST_PROBE;
  const ikm_sample latest = ikm_model_staged(&follower->model);
  return ikm_shape_ask(run, shape, aside ? IKM_PROBE_ASIDE : IKM_PROBE_BETWEEN,
                       &latest, next);
}

static void fade(ikm_follower *follower, double share) {
  follower->course.last_surprise = follower->course.samples;
  ikm_model_keep(&follower->model, (int)(share * follower->model.count));
}

// These learn from the staged sample, and tell whether it is to be the base.

static bool judge_steepness(ikm_follower *follower, double residual) {
  ikm_gait *gait = &follower->gait;
  const ikm_secant *secant = &follower->model.staged;
  const ikm_course *course = &follower->course;
  if (!ikm_is_too_steep(gait, secant,
                        course->seeking || (course->step == IKM_PLAIN_STEP &&
                                            secant->sy > 0))) {
    if (!is_affine(follower))
      ikm_gait_undamp(gait, secant);
    return true;
  }
  ikm_gait_damp(gait, secant);
  if (course->step != IKM_PLAIN_STEP || is_affine(follower) ||
      residual <= RISE * ikm_model_base(&follower->model).residual)
    return true;
  if (!course->seeking)
    gait->stride = 0;
  return false;
}

static bool judge_guess(ikm_follower *follower) {
  const double surprise = is_affine(follower) ? 0 : follower->course.surprise;
  ikm_gait_after_guess(&follower->gait, &follower->model.staged, surprise);
  if (!is_affine(follower))
    ikm_gait_avoid_stagnation(&follower->gait);
  if (surprise > STALE)
    fade(follower, surprise > WILD ? KEPT_IF_WILD : KEPT_IF_STALE);
  return surprise <= WILD;
}

// In a search the stride is only the radius of a trust region.
static bool judge_sought(ikm_follower *follower, double residual) {
  if (residual > RISE * follower->course.least_residual) {
    follower->gait.stride = follower->gait.reach / 4;
    fade(follower, 0);
    return false;
  }
  if (follower->course.surprise > STALE)
    fade(follower, KEPT_IF_STALE);
  if (residual < ikm_model_base(&follower->model).residual)
    follower->gait.stride *= 2;
  return true;
}

static bool judge(ikm_follower *follower, double residual) {
  const ikm_course *course = &follower->course;
  if (!follower->model.has_base)
    return true;
  if (!judge_steepness(follower, residual))
    return false;
  if (course->step == IKM_GUESS)
    return course->seeking ? judge_sought(follower, residual)
                           : judge_guess(follower);
  if (course->step == IKM_PLAIN_STEP &&
      (follower->model.count > 0 || follower->gait.stride == 0))
    ikm_gait_after_plain_step(&follower->gait);
  return true;
}

// Iteration that wanders for ever neither gains on the residual nor gets away.
// If even its shortest steps surprise, it needs more damping. If it is repelled
// again and again, none will help.
static void watch_for_wandering(ikm_follower *follower, const ikm_sample *base,
                                bool repelled) {
  ikm_course *course = &follower->course;
  ikm_gait *gait = &follower->gait;
  course->repelled_steps += repelled || course->held;
  course->erratic_steps += course->expansive && course->surprise > STALE &&
                           gait->stride <= gait->damping;
  const bool gains = base->residual < course->residual_mark / 2;
  const bool grows = base->size > 2 * course->size_mark;
  if (gains) {
    course->residual_mark = base->residual;
    gait->lightest_damping = fmin(1.1 * gait->lightest_damping, 1);
  }
  if (grows)
    course->size_mark = base->size;
  if (gains || grows)
    course->repelled_steps = course->erratic_steps = 0;
  if (course->erratic_steps > MOST_ERRATIC_STEPS) {
    gait->lightest_damping = gait->damping /= 2;
    course->erratic_steps = 0;
  }
  course->seeking = course->repelled_steps > MOST_REPELLED_STEPS;
}

static ikm_move advance(ikm_run *run, ikm_follower *follower) {
  ikm_course *course = &follower->course;
  ikm_model *model = &follower->model;
  const bool repelled = course->expansive && model->staged.sy < 0;
  if (is_affine(follower) && ikm_model_wants_room(run, model))
    ikm_model_grow(run, model);
  ikm_model_accept(run, model);
  const ikm_sample base = ikm_model_base(model);
  course->failures = 0;
  course->base_on_trail = course->on_trail;
  if (course->on_trail)
    mark_trail(run, &follower->trail, &base);
  if (!run->space.is_complex && follower->shape.affine_afar != IKM_YES)
    ikm_lower(&run->space, follower->lowest.data, base.answer);

  const bool following =
      !course->seeking && follower->shape.affine_afar != IKM_YES;
  if (following && course->expansive &&
      base.size + base.residual > ikm_far_away(&follower->shape)) {
    seek_from_start(run, follower);
    return IKM_DEPARTS;
  }
  if (following)
    watch_for_wandering(follower, &base, repelled);
  const bool departs =
      following && repelled && base.residual > RISE * course->least_residual;
  if (departs || base.residual < course->least_residual ||
      (course->seeking && course->step != IKM_GUESS))
    course->least_residual = base.residual;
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
    if (probes(run, follower, next))
      return IKM_PROBING;
  }
  ikm_model_set_width(&follower->model,
                      shape->complex_linear == IKM_YES ? 2 : 1);
  return judge(follower, ikm_model_staged(&follower->model).residual)
             ? advance(run, follower)
             : IKM_STAYS;
}

bool ikm_follower_step_plainly(ikm_run *run, ikm_follower *follower,
                               void *next) {
  ikm_course *course = &follower->course;
  const ikm_sample base = ikm_model_base(&follower->model);
  course->step = IKM_PLAIN_STEP;
  course->on_trail = course->base_on_trail;
  run->status.speculative = !course->on_trail;
  run->may_retreat = follower->trail.failures < MOST_TRAIL_FAILURES ||
                     (course->expansive && !course->seeking);
  return ikm_blend(&run->space, next, base.point, base.answer,
                   follower->gait.damping);
}

// Drops the secants that the newer ones contradict, and returns the stride that
// the rest allow.
static double consult_spectrum(ikm_follower *follower) {
  const ikm_course *course = &follower->course;
  const ikm_gait *gait = &follower->gait;
  ikm_model *model = &follower->model;
  const bool curved = course->last_surprise > 0 &&
                      course->samples - course->last_surprise < model->count;
  // A combination of secants can repel before any one of them expands.
  const bool wary = course->expansive || course->samples <= 2 * (int64_t)IKM_SMALL;
  if (!(curved || wary) || model->count == 0 ||
      gait->stride < gait->damping || follower->shape.affine_afar == IKM_YES)
    return gait->stride;
  const ikm_basis basis = ikm_basis_of(model);
  const double stride =
      wary && !course->seeking
          ? ikm_faithful_stride(model, &basis, gait->stride, gait->damping)
          : gait->stride;
  if (curved && basis.cut_short && !is_affine(follower))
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

static bool guess(const ikm_run *run, ikm_follower *follower, void *next) {
  ikm_gait *gait = &follower->gait;
  ikm_model *model = &follower->model;
  // Where one step does half the way, the rest is no further than a plain step.
  const bool quick =
      follower->course.samples == 2 && 2 * model->staged.sy >= model->staged.ss;
  gait->unexplained = ikm_model_fit(model, quick ? INFINITY : gait->stride);
  gait->reach = ikm_model_step(run, model, gait->damping, next);
  // Zero is often a wall that iteration never crosses, as for weights, and the
  // points beyond it belong to another fixed point. A T that has had time to
  // expand, and has not, has no such walls.
  if ((follower->course.expansive || follower->course.samples < FIRST_PROBE) &&
      !is_affine(follower) && !run->space.is_complex)
    ikm_keep_positive(&run->space, next, follower->lowest.data, POSITIVE_SHARE,
                      ikm_model_base(model).answer);
  return isfinite(gait->reach);
}

bool ikm_follower_propose(ikm_run *run, ikm_follower *follower, void *next) {
  ikm_course *course = &follower->course;
  ikm_gait *gait = &follower->gait;
  const double stride = consult_spectrum(follower);
  course->held = stride < gait->stride;
  if (course->held && is_affine(follower) &&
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
      (stride < gait->damping && !course->seeking))
    return ikm_follower_step_plainly(run, follower, next);
  const bool urgent = course->held || course->seeking || course->failures > 0;
  gait->stride =
      urgent ? stride : ikm_model_handy_stride(&follower->model, stride);
  course->step = IKM_GUESS;
  course->on_trail = false;
  run->status.speculative = true;
  return course->seeking ? seek(run, follower, next)
                         : guess(run, follower, next);
}

void ikm_follower_retreat(ikm_run *run, ikm_follower *follower, void *next) {
  ikm_course *course = &follower->course;
  ikm_trail *trail = &follower->trail;
  if (course->step == IKM_GUESS) {
    ikm_gait_shorten(&follower->gait);
    if (++course->failures == 1 && ikm_follower_propose(run, follower, next))
      return;
    follower->gait.stride = 0;
  } else if (!course->on_trail) {
    return_to_trail(run, follower);
    trail->remaining = trail->stint;
    trail->stint = 2 * trail->stint + 1;
  } else if (trail->failures++ < MOST_TRAIL_FAILURES) {
    follower->gait.damping /= 4;
    follower->gait.stride = 0;
  } else {
    seek_from_start(run, follower);
  }
  follower->model.foreseen = 0;
  ikm_follower_step_plainly(run, follower, next);
}

void ikm_follower_yield(ikm_run *run, ikm_follower *follower, bool afresh) {
  follower->course.step = IKM_FOREIGN_STEP;
  follower->course.on_trail = follower->course.held = false;
  run->status.speculative = true;
  follower->gait.stride = fmax(follower->gait.stride, follower->gait.damping);
  if (afresh) {
    ikm_model_forget(&follower->model);
    follower->gait.stride = follower->gait.damping;
  }
}

bool ikm_follower_is_optimal(const ikm_run *run, const ikm_follower *follower) {
  const ikm_model *model = &follower->model;
  return is_affine(follower) &&
         follower->course.samples <= IKM_LONGEST_HISTORY &&
         (model->count + model->width <= model->capacity ||
          ikm_model_wants_room(run, model));
}

// A few secants of many directions can mislead, so they are only believed if
// the run had other cause for suspicion.
void ikm_follower_conclude(ikm_run *run, ikm_follower *follower) {
  const ikm_course *course = &follower->course;
  ikm_model *model = &follower->model;
  if (!course->expansive && follower->shape.affine_afar != IKM_YES)
    return;
  const ikm_basis basis = ikm_basis_of(model);
  const bool escapes =
      course->seeking || follower->shape.affine_afar == IKM_YES;
  if (!is_affine(follower))
    ikm_model_keep(model, basis.factor.order);
  const bool steep = follower->gait.damping < (is_affine(follower) ? 1 : 0.25);
  const bool suspect =
      escapes || (basis.doubt < 1e-2 &&
                  (steep || (size_t)basis.factor.order == run->space.length));
  const bool undampable = ikm_faithful_stride(model, &basis, 1e6, 1) < 1e6;
  run->status.repelling = suspect && ikm_model_repels(model);
  run->status.unreached |= course->seeking;
  run->status.unreached |= run->status.repelling && (escapes || undampable);
}
