// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs "auto" under noise, on the course of noise/course.h.

#include "drivers/driver.h"
#include "noise/course.h"

#include <math.h>

static bool serves(const ikm_config *config) {
  return (config->method->traits & IKM_ADAPTS_TO_NOISE) &&
         (config->goal == IKM_TO_HORIZON || config->tolerance >= 0 ||
          config->budget_is_given);
}

static void reserve(ikm_run *run) {
  ikm_course *course = run->driver_state;
  ikm_descent_reserve(&run->space, &course->descent);
  ikm_walk_reserve(run, &course->walk);
  ikm_reserve(&run->space, &course->rescue.inertia.lagged);
  ikm_reserve_wide(&run->space, &course->site, 1);
  course->best_calls = 1;
  course->kept_residual = course->least_sigma = INFINITY;
}

static void result_so_far(const ikm_run *run, const void *query, void *result) {
  const ikm_course *course = run->driver_state;
  if (ikm_course_returns_answer(run))
    ikm_narrow(&run->space, result, 1, course->walk.answer.data);
  else
    ikm_copy(&run->space, result,
             run->best.iteration > 0 ? run->best.point.data : query);
}

static void look_ahead(ikm_run *run) {
  const ikm_course *course = run->driver_state;
  const ikm_walk *walk = &course->walk;
  const ikm_window *window = &walk->ledger.window;
  if (walk->ledger.count == 0)
    return;
  if (run->config.tolerance >= 0)
    run->status.calls_needed =
        ikm_calls_needed(&walk->ledger, ikm_course_trusts_window(course),
                         run->config.tolerance, course->calls);
  run->status.drifting = ikm_window_drifts(window);
}

static ikm_request finish(ikm_run *run, ikm_outcome outcome, const void *query,
                          void *next) {
  if (outcome == IKM_OUT_OF_BUDGET && run->config.goal == IKM_TO_HORIZON)
    outcome = IKM_COMPLETED;
  if (outcome != IKM_CONVERGED)
    look_ahead(run);
  run->status.speculative = false;
  result_so_far(run, query, next);
  return ikm_finish(run, outcome, next, run->status.residual_estimate, next);
}

static ikm_outcome limit_reached(const ikm_run *run) {
  if (run->stop_requested)
    return IKM_STOPPED;
  return ikm_course_calls_left(run) < 1 ? IKM_OUT_OF_BUDGET : IKM_RUNNING;
}

static ikm_request tell(ikm_run *run, ikm_sample *sample, void *next) {
  ikm_course *course = run->driver_state;
  course->calls++;
  ikm_outcome outcome = IKM_RUNNING;
  if (course->phase != IKM_DESCENDING) {
    outcome = ikm_course_take(run, sample, next);
  } else {
    const ikm_descent_turn turn =
        ikm_descend(run, &course->descent, &course->walk.ledger, sample, next);
    if (turn == IKM_DESCENT_REPEATS && limit_reached(run) == IKM_RUNNING)
      return IKM_ASK_AGAIN;
    if (turn == IKM_DESCENT_ENDS)
      ikm_course_begin_walk(run);
    else if (turn == IKM_DESCENT_FAILS)
      outcome = ikm_blame_for_overflow(run, sample->point);
  }
  if (outcome == IKM_RUNNING)
    outcome = limit_reached(run);
  return outcome == IKM_RUNNING ? ikm_course_ask(run, next)
                                : finish(run, outcome, sample->point, next);
}

static ikm_request take_over(ikm_run *run, void *query) {
  ikm_course *course = run->driver_state;
  course->calls = (double)run->calls;
  course->first_sigma = run->status.sigma;
  course->least_distance = run->status.first_residual / 2;
  ikm_widen(&run->space, course->walk.origin.data, run->x1.data);
  run->status.tolerance = run->config.tolerance;
  run->status.residual_estimate = run->best.residual;
  if (run->status.iteration > 1)
    ikm_descent_begin(run, query);
  const ikm_outcome outcome =
      run->space.failed ? IKM_OUT_OF_MEMORY : limit_reached(run);
  if (outcome != IKM_RUNNING)
    return finish(run, outcome, query, query);
  return run->status.iteration == 1 ? IKM_ASK_AGAIN
                                    : ikm_course_ask(run, query);
}

static bool iterate_differs(const ikm_run *run) {
  const ikm_course *course = run->driver_state;
  return course->phase != IKM_DESCENDING;
}

static void standard_error(const ikm_run *run, void *errors) {
  const ikm_course *course = run->driver_state;
  const ikm_walk *walk = &course->walk;
  const ikm_window *window = &walk->ledger.window;
  double *wide = walk->ledger.work.data;
  if (!(ikm_course_returns_answer(run) && window->drift <= 2 * window->noise &&
        walk->sampler.all_pairs > 0 && ikm_walk_has_mixed(run, walk) &&
        ikm_ledger_standard_error(&run->space, &walk->ledger,
                                  walk->sampler.shares.data, wide)))
    for (size_t i = 0; i < run->space.length; i++)
      wide[i] = NAN;
  ikm_narrow(&run->space, errors, 1, wide);
}

static void list_state(ikm_run *run, ikm_state *state) {
  ikm_course *course = run->driver_state;
  ikm_list_number(state, "calls", &course->calls);
  ikm_list_number(state, "next_check", &course->next_check);
  ikm_list_flag(state, "wings_are_due", &course->wings_are_due);
  ikm_list_number(state, "first_residual", &run->status.first_residual);
  ikm_list_number(state, "least_distance", &course->least_distance);
  // The best point is kept only if it is the result, from which a run resumes.
  if (run->calls > 0)
    course->kept_residual =
        course->phase == IKM_DESCENDING || ikm_course_returns_answer(run)
            ? INFINITY
            : ikm_course_best_residual(run);
  ikm_list_number(state, "kept_residual", &course->kept_residual);
  ikm_walk_list_state(&run->space, &course->walk, state);
}

static bool resume(ikm_run *run, void *query) {
  ikm_course *course = run->driver_state;
  if (!(course->calls >= 0 && course->calls <= IKM_MAX_HORIZON &&
        course->next_check >= 0 && run->status.first_residual >= 0 &&
        course->least_distance >= 0 && course->kept_residual >= 0) ||
      !ikm_walk_resume(&run->space, &course->walk))
    return false;
  ikm_copy(&run->space, run->x1.data, query);
  run->status.sigma = NAN;
  if (course->walk.ledger.count == 0)
    return true;
  ikm_release_within(&run->space, run->method_state,
                     run->config.method->state_size);
  ikm_copy(&run->space, run->best.point.data, query);
  run->best.residual = course->kept_residual;
  run->best.iteration = 1;
  course->best_calls = INFINITY;
  ikm_course_publish(run);
  run->status.iteration = 0;
  ikm_course_plan(run);
  ikm_course_ask(run, query);
  return true;
}

const ikm_driver ikm_driver_noisy = {.name = "noisy",
                                     .state_size = sizeof(ikm_course),
                                     .serves = serves,
                                     .follows = IKM_NOISY,
                                     .reserve = reserve,
                                     .take_over = take_over,
                                     .tell = tell,
                                     .result_so_far = result_so_far,
                                     .list_state = list_state,
                                     .resume = resume,
                                     .iterate_differs = iterate_differs,
                                     .iterate = result_so_far,
                                     .standard_error = standard_error};
