// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs a method until a measured residual meets the tolerance, or until it is
// clear that none will. An adaptive method with a horizon runs here too: the
// horizon is then its budget, and it is never given up on.

#include "solver.h"

#include <float.h>
#include <math.h>

enum {
  OPENING_REPEATS = 8,
  // A sampled operator may leave the start alone for most of its samples.
  FIXED_START_REPEATS = 1000
};

void ikm_tolerance_reserve(ikm_solver *solver) {
  ikm_space *space = &solver->run.space;
  ikm_reserve(space, &solver->run.x1);
  ikm_progress_reserve(space, &solver->tolerance.progress);
  ikm_reserve(space, &solver->tolerance.repeats.first_answer);
  ikm_scout_reserve(space, &solver->tolerance.scout);
}

static bool has_horizon(const ikm_solver *solver) {
  return solver->run.config.horizon > 0;
}

static bool tolerance_is_given(const ikm_solver *solver) {
  return solver->run.config.tolerance >= 0;
}

static double default_share(const ikm_run *run) {
  return run->epsilon > DBL_EPSILON ? 1e-4 : 1e-8;
}

// Rounding excuses a residual only if x has not grown, or if half the digits
// have been gained. Otherwise growth alone could pass for convergence.
static double most_excused(const ikm_solver *solver) {
  const ikm_run *run = &solver->run;
  const ikm_progress *progress = &solver->tolerance.progress;
  return fmax(ikm_loose_rounding_level(run, 2 * progress->first_size),
              sqrt(default_share(run)) * progress->first_residual);
}

static double tolerance_at(const ikm_solver *solver, double size) {
  const ikm_run *run = &solver->run;
  if (tolerance_is_given(solver))
    return run->config.tolerance;
  const double relative =
      has_horizon(solver)
          ? 0
          : default_share(run) * solver->tolerance.progress.first_residual;
  const double rounding = ikm_rounding_level(run, size);
  return rounding <= relative
             ? relative
             : fmax(relative, fmin(rounding, most_excused(solver)));
}

static bool calls_are_spent(const ikm_solver *solver) {
  const ikm_config *config = &solver->run.config;
  return solver->tolerance.calls >=
         (has_horizon(solver) ? config->horizon : config->max_calls);
}

static ikm_request end_at_best(ikm_solver *solver, ikm_outcome outcome,
                               void *next) {
  const ikm_landmark *best = &solver->tolerance.progress.best;
  const bool spent = outcome == IKM_OUT_OF_BUDGET ||
                     (outcome == IKM_CONVERGED && !tolerance_is_given(solver));
  // A default tolerance gives way to the rounding level that T turned out to
  // have.
  solver->run.status.tolerance =
      fmax(tolerance_at(solver, best->size),
           outcome == IKM_CONVERGED ? best->residual : 0);
  return ikm_finish(solver,
                    has_horizon(solver) && spent ? IKM_COMPLETED : outcome,
                    best->point.data, best->residual, next);
}

static ikm_outcome limit_reached(const ikm_solver *solver) {
  if (solver->stop_requested)
    return IKM_STOPPED;
  const ikm_run *run = &solver->run;
  return calls_are_spent(solver) ||
                 run->status.iteration > run->config.max_updates
             ? IKM_OUT_OF_BUDGET
             : IKM_RUNNING;
}

// The sample is of no use: step back if it was a guess, or else give up.
static ikm_request refuse(ikm_solver *solver, const ikm_sample *sample,
                          ikm_outcome reason, void *next) {
  ikm_run *run = &solver->run;
  ikm_tolerance_driver *driver = &solver->tolerance;
  driver->repeats.remaining = 0;
  if (driver->progress.best.iteration == 0)
    return ikm_finish(solver, reason, sample->point, NAN, next);
  const ikm_outcome outcome =
      run->status.speculative ? limit_reached(solver) : reason;
  if (outcome != IKM_RUNNING)
    return end_at_best(solver, outcome, next);
  if (driver->scout.active)
    ikm_scout_return(run, &driver->scout, next);
  else
    solver->method->retreat(run, next);
  run->status.iteration++;
  return IKM_ASK_NEXT;
}

static bool review_is_due(const ikm_solver *solver) {
  return !has_horizon(solver) && !solver->tolerance.scout.active &&
         ikm_review_is_due(&solver->run, &solver->tolerance.progress);
}

static int repeats_wanted(const ikm_solver *solver, const ikm_sample *sample) {
  const bool first = solver->run.status.iteration == 1;
  const bool random = solver->draws_random_numbers;
  if (sample->residual > tolerance_at(solver, sample->size)) {
    if (first && random && !has_horizon(solver))
      return OPENING_REPEATS;
    return review_is_due(solver) ? 1 : 0;
  }
  if (random)
    return first ? FIXED_START_REPEATS : IKM_RANDOM_CONFIRMATIONS;
  // A sudden fall to nothing is how a sampled projection looks.
  const double before = solver->tolerance.progress.best.residual;
  return !first && sample->residual < sqrt(solver->run.epsilon) * before ? 2
                                                                         : 1;
}

// Takes in a repeated answer, and leaves the series' residual in the sample.
static void compare_answers(ikm_solver *solver, ikm_sample *sample) {
  ikm_run *run = &solver->run;
  ikm_repeats *repeats = &solver->tolerance.repeats;
  const double tolerance = tolerance_at(solver, sample->size);
  const double spread = ikm_space_distance(&run->space, sample->answer,
                                           repeats->first_answer.data);
  const double harmless =
      fmax(tolerance,
           ikm_loose_rounding_level(run, sample->size + sample->residual));
  const bool refuted =
      repeats->residual <= tolerance && sample->residual > tolerance;
  if (spread > harmless)
    run->status.noise = spread;
  repeats->remaining =
      spread > harmless || refuted ? 0 : repeats->remaining - 1;
  sample->residual = repeats->residual =
      fmax(repeats->residual, sample->residual);
}

static void begin_repeats(ikm_solver *solver, const ikm_sample *sample) {
  ikm_repeats *repeats = &solver->tolerance.repeats;
  repeats->remaining = repeats_wanted(solver, sample);
  repeats->residual = sample->residual;
  if (repeats->remaining > 0)
    ikm_copy(&solver->run.space, repeats->first_answer.data, sample->answer);
}

// A T of many operations rounds more than the default tolerance allows for.
static bool stall_is_excused(const ikm_solver *solver) {
  const ikm_landmark *best = &solver->tolerance.progress.best;
  return !tolerance_is_given(solver) &&
         best->residual <= most_excused(solver) &&
         best->residual <= 32 * ikm_rounding_level(&solver->run, best->size);
}

static ikm_outcome verdict(const ikm_solver *solver, bool meets_tolerance) {
  const ikm_run *run = &solver->run;
  const ikm_tolerance_driver *driver = &solver->tolerance;
  if (run->status.noise > 0 && !has_horizon(solver))
    return IKM_NOISY;
  // The budget may cut the repeats short, which only a random T needs.
  if (meets_tolerance &&
      (driver->repeats.remaining == 0 || !solver->draws_random_numbers))
    return IKM_CONVERGED;
  if (!has_horizon(solver) && !driver->scout.active &&
      ikm_stuck_at_rounding_level(run, &driver->progress))
    return stall_is_excused(solver) ? IKM_CONVERGED : IKM_AT_ROUNDING_LEVEL;
  return limit_reached(solver);
}

static ikm_request advance(ikm_solver *solver, const ikm_sample *sample,
                           void *next) {
  ikm_run *run = &solver->run;
  ikm_tolerance_driver *driver = &solver->tolerance;
  if (driver->scout.active) {
    ikm_scout_step(run, &driver->scout, sample, next);
  } else {
    const bool reviewing = review_is_due(solver);
    const ikm_review review =
        reviewing ? ikm_hold_review(run, &driver->progress, sample)
                  : IKM_PROGRESSING;
    if (reviewing)
      run->status.drifting = review == IKM_DRIFTING;
    if (review == IKM_IDLE)
      return end_at_best(solver, IKM_STALLED, next);
    if (!solver->method->step(run, sample, next)) {
      if (!run->status.speculative)
        return end_at_best(solver, IKM_OVERFLOWED, next);
      solver->method->retreat(run, next);
    }
    if (review == IKM_DRIFTING)
      ikm_scout_depart(run, &driver->scout, sample,
                       driver->progress.review.point.data, next);
    if (reviewing)
      ikm_close_review(run, &driver->progress, sample);
  }
  run->status.iteration++;
  return IKM_ASK_NEXT;
}

static bool measure(const ikm_space *space, ikm_sample *sample) {
  if (!sample->answer)
    return false;
  const ikm_norms norms =
      ikm_measure(space->kernels, space->length, sample->point, sample->answer);
  sample->residual = norms.distance;
  sample->size = norms.size;
  return isfinite(norms.distance) && isfinite(norms.size);
}

ikm_request ikm_tolerance_tell(ikm_solver *solver, ikm_sample *sample,
                               void *next) {
  ikm_run *run = &solver->run;
  ikm_tolerance_driver *driver = &solver->tolerance;
  const bool first_call = driver->calls++ == 0;
  if (!measure(&run->space, sample))
    return refuse(solver, sample,
                  ikm_blame_for_overflow(&run->space, sample->point), next);
  if (first_call) {
    ikm_copy(&run->space, run->x1.data, sample->point);
    driver->progress.first_residual = sample->residual;
    driver->progress.first_size = sample->size;
    run->status.tolerance = tolerance_at(solver, sample->size);
  }

  if (driver->repeats.remaining > 0) {
    compare_answers(solver, sample);
  } else {
    const ikm_outcome range = ikm_judge_range(run, &driver->progress, sample);
    if (range == IKM_NO_FIXED_POINT)
      return end_at_best(solver, range, next);
    if (range == IKM_DIVERGED)
      return refuse(solver, sample, range, next);
    begin_repeats(solver, sample);
  }
  if (driver->repeats.remaining > 0 && !calls_are_spent(solver))
    return IKM_ASK_AGAIN;

  const bool meets_tolerance =
      sample->residual <= tolerance_at(solver, sample->size);
  ikm_progress_record(run, &driver->progress, sample, meets_tolerance);
  const ikm_outcome outcome = verdict(solver, meets_tolerance);
  return outcome == IKM_RUNNING ? advance(solver, sample, next)
                                : end_at_best(solver, outcome, next);
}
