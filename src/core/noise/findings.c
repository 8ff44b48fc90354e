// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a noisy run makes of the answers to its blocks, checks and epochs.

#include "noise/course.h"

#include <math.h>

// As shares of the calls so far.
#define RESCUE_SHARE 0.5
#define RETRY_SHARE 0.25

// In standard deviations. To refute a window costs its calls.
#define REFUTING 3.5
#define BENDING 2.0

enum { FIRST_CHECK = 50 }; // calls into the walk

void ikm_course_begin_walk(ikm_run *run) {
  ikm_course *course = run->driver_state;
  ikm_release_within(&run->space, run->method_state,
                     run->config.method->state_size);
  run->probing = run->may_retreat = false;
  ikm_release_within(&run->space, &course->descent, sizeof course->descent);
  ikm_walk_begin(run, &course->walk, course->first_sigma);
  course->least_sigma = run->status.sigma;
  course->next_check = course->calls + FIRST_CHECK;
  ikm_course_publish(run);
  ikm_course_plan(run);
}

static ikm_outcome judge_rounding(ikm_run *run) {
  const ikm_course *course = run->driver_state;
  const ikm_walk *walk = &course->walk;
  const ikm_window *window = &walk->ledger.window;
  const double rounding =
      ikm_rounding_level(run, ikm_wide_norm(&run->space, walk->answer.data));
  if (window->calls < IKM_FEWEST_CONFIRMATIONS ||
      !(fmax(window->sigma, window->estimate) <= rounding) ||
      run->config.tolerance >= 2 * rounding)
    return IKM_RUNNING;
  if (run->config.goal == IKM_TO_HORIZON)
    return IKM_COMPLETED;
  if (run->config.tolerance >= 0)
    return ikm_promises(window, run->config.tolerance) ? IKM_RUNNING
                                                       : IKM_AT_ROUNDING_LEVEL;
  run->status.tolerance = rounding;
  return IKM_CONVERGED;
}

static ikm_outcome take_step(ikm_run *run, const ikm_sample *sample) {
  ikm_course *course = run->driver_state;
  ikm_walk *walk = &course->walk;
  if (!ikm_walk_take(&run->space, walk, sample)) {
    if (!ikm_walk_is_on_trial(walk))
      return ikm_blame_for_overflow(run, sample->point);
    ikm_walk_retreat(&run->space, walk);
    ikm_course_plan(run);
    return IKM_RUNNING;
  }
  if (ikm_step_diverges(&walk->step))
    return IKM_DIVERGED;
  if (walk->sampler.tally.calls < walk->length)
    return IKM_RUNNING;
  ikm_walk_close(run, walk, course->calls);
  ikm_course_publish(run);
  ikm_course_plan(run);
  return judge_rounding(run);
}

// Keeps the checked point if it is the best, and what it shows about D.
static void record(ikm_run *run, const ikm_evidence *evidence) {
  ikm_course *course = run->driver_state;
  const ikm_walk *walk = &course->walk;
  course->least_distance =
      fmax(course->least_distance,
           ikm_evidence_distance(&run->space, evidence,
                                 walk->sampler.residual.data, course->site.data,
                                 walk->origin.data, walk->ledger.work.data));
  if (evidence->residual + 2 * evidence->noise > ikm_course_best_residual(run))
    return;
  ikm_narrow(&run->space, run->best.point.data, 1, course->site.data);
  run->best.residual = evidence->residual;
  run->best.iteration = run->status.iteration;
  course->best_calls = evidence->calls;
}

static bool begin_rescue(ikm_run *run, const ikm_evidence *evidence,
                         void *next) {
  ikm_course *course = run->driver_state;
  const double calls = ceil(RESCUE_SHARE * course->calls);
  if (ikm_evidence_is_on_pace(evidence, course->least_distance,
                              course->calls) ||
      calls + evidence->calls > ikm_course_calls_left(run))
    return false;
  course->phase = IKM_RESCUING;
  course->challenged = evidence->residual;
  ikm_narrow(&run->space, next, 1, course->walk.origin.data);
  ikm_rescue_begin(&run->space, &course->rescue, calls, next);
  return true;
}

static ikm_outcome judge_answer(ikm_run *run, const ikm_evidence *evidence,
                                void *next) {
  ikm_course *course = run->driver_state;
  ikm_ledger *ledger = &course->walk.ledger;
  ikm_window *window = &ledger->window;
  if (course->phase == IKM_CONFIRMING) {
    if (ikm_confirms(evidence, window, ikm_course_trusts_window(course),
                     run->config.tolerance)) {
      run->best.residual = INFINITY;
      ikm_course_publish(run);
      return IKM_CONVERGED;
    }
    course->next_confirmation = (1 + RETRY_SHARE) * course->calls;
  }
  record(run, evidence);
  if (ikm_evidence_exceeds(evidence, window, REFUTING)) {
    window->estimate = window->drift = ikm_evidence_estimate(evidence);
    ledger->fresh = ledger->count;
    course->walk.step.gentle = false;
    ikm_walk_note_shape(&run->space, &course->walk, false);
  } else if (ikm_evidence_denies_drift(&run->space, evidence,
                                       course->walk.sampler.residual.data,
                                       ledger)) {
    ikm_step_calm(&course->walk.step);
  }
  ikm_ledger_add_check(&run->space, ledger, &course->walk.sampler);
  ikm_course_publish(run);
  if (!begin_rescue(run, evidence, next))
    ikm_course_plan(run);
  return IKM_RUNNING;
}

static void judge_shape(ikm_run *run, ikm_evidence wings) {
  ikm_course *course = run->driver_state;
  const ikm_window *window = &course->walk.ledger.window;
  // Noise that grows along the wings would hide a bend, and so counts as one.
  wings.noise = ikm_ledger_noise(&course->walk.ledger, course->check_calls);
  const bool straight = !ikm_evidence_exceeds(&wings, window, BENDING);
  course->walk.step.gentle = straight || ikm_evidence_estimate(&wings) <=
                                             2 * IKM_WINGSPAN * window->noise;
  ikm_walk_note_shape(&run->space, &course->walk, straight);
}

static void judge_noise(ikm_run *run) {
  ikm_course *course = run->driver_state;
  ikm_walk *walk = &course->walk;
  const double sigma = ikm_tally_sigma(&walk->sampler.tally);
  if (!(course->challenged > IKM_LOUDER * sigma))
    return;
  course->least_sigma = sigma;
  ikm_step_shorten(&walk->step);
  ikm_walk_restart(&run->space, walk);
  ikm_course_publish(run);
}

static ikm_outcome take_check(ikm_run *run, const ikm_sample *sample,
                              void *next) {
  ikm_course *course = run->driver_state;
  ikm_walk *walk = &course->walk;
  const bool usable = ikm_sampler_take(&run->space, &walk->sampler, sample,
                                       true, course->site.data, 0);
  if (!usable && !run->status.speculative)
    return ikm_blame_for_overflow(run, sample->point);
  if (usable && !run->status.speculative)
    ikm_ledger_watch_for_event(&walk->ledger, &walk->sampler);
  if (usable && walk->sampler.tally.calls < course->check_calls)
    return IKM_RUNNING;
  const ikm_window *window = &walk->ledger.window;
  const ikm_evidence evidence =
      usable ? ikm_weigh(&run->space, &walk->sampler, window)
             : (ikm_evidence){.residual = INFINITY};
  if (course->phase == IKM_WINGING) {
    judge_shape(run, evidence);
  } else if (course->phase == IKM_LISTENING) {
    judge_noise(run);
  } else if (course->phase != IKM_COMPARING) {
    return judge_answer(run, &evidence, next);
  } else if (usable) {
    record(run, &evidence);
    if (evidence.residual < course->challenged)
      ikm_walk_restart(&run->space, walk);
    ikm_course_publish(run);
  }
  ikm_course_plan(run);
  return IKM_RUNNING;
}

static ikm_outcome take_rescue(ikm_run *run, const ikm_sample *sample,
                               void *next) {
  ikm_course *course = run->driver_state;
  if (!ikm_rescue_step(&run->space, &course->rescue, sample, next)) {
    ikm_course_plan(run);
  } else if (ikm_rescue_is_over(&course->rescue)) {
    ikm_widen(&run->space, course->site.data, next);
    ikm_course_open_check(run, IKM_COMPARING, course->check_calls);
  }
  return IKM_RUNNING;
}

ikm_outcome ikm_course_take(ikm_run *run, const ikm_sample *sample,
                            void *next) {
  const ikm_course *course = run->driver_state;
  if (course->phase == IKM_WALKING)
    return take_step(run, sample);
  return course->phase == IKM_RESCUING ? take_rescue(run, sample, next)
                                       : take_check(run, sample, next);
}
