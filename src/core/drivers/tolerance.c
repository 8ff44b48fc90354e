// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs a method until a measured residual meets the tolerance, or until it is
// clear that none will.

#include "drivers/line_search.h"
#include "drivers/roughness.h"
#include "drivers/search.h"

// Iterations that a point whose residual passes gets to gain in accuracy.
enum { POLISH_PATIENCE = 48 };

typedef struct {
  ikm_search search;
  ikm_reviews reviews;
  ikm_line_search line_search;
  ikm_roughness roughness;
  bool suspects_roughness;

} tolerance;

static bool serves(const ikm_config *config) {
  return config->goal == IKM_TO_TOLERANCE;
}

static void reserve(ikm_run *run) {
  tolerance *driver = run->driver_state;
  run->may_restart = true;

  ikm_search_reserve(run, &driver->search);
  ikm_reviews_reserve(&run->space, &driver->reviews);
  ikm_line_search_reserve(&run->space, &driver->line_search);
  ikm_roughness_reserve(&run->space, &driver->roughness);
}

static bool review_is_due(const ikm_run *run) {
  const tolerance *driver = run->driver_state;
  return !driver->line_search.active && !run->probing && !run->trying &&
         ikm_review_is_due(run, &driver->reviews);
}

// A slow method would take long to stall on noise, so its reviews look too.
static bool looks_for_noise(const ikm_run *run) {
  tolerance *driver = run->driver_state;
  return run->calls == 1 || run->config.method->traits & IKM_ADAPTS_TO_NOISE
             ? ikm_repeats_are_due(run, &driver->search.repeats)
             : review_is_due(run);
}

static ikm_outcome after_stall(const ikm_run *run, ikm_outcome outcome) {
  const tolerance *driver = run->driver_state;
  return ikm_search_excuses_stall(run, &driver->search,
                                  outcome == IKM_AT_ROUNDING_LEVEL)
             ? IKM_CONVERGED
             : outcome;
}

static ikm_outcome judge_stall(const ikm_run *run) {
  const tolerance *driver = run->driver_state;
  const int64_t stall = ikm_search_polish_stall(run, &driver->search);
  if (driver->line_search.active || run->trying ||
      (stall >= 0 && stall < POLISH_PATIENCE))
    return IKM_RUNNING;
  if (ikm_stuck_at_rounding_level(run, &driver->search.progress))
    return after_stall(run, IKM_AT_ROUNDING_LEVEL);
  // By then a review has looked for a drift.
  return 2 * stall > run->status.iteration && !run->status.drifting
             ? after_stall(run, IKM_RUNNING)
             : IKM_RUNNING;
}

static ikm_outcome verdict(const ikm_run *run, bool converged) {
  const tolerance *driver = run->driver_state;
  if (run->status.noise > 0)
    return IKM_NOISY;
  if (converged)
    return IKM_CONVERGED;
  if (run->exhausted)
    return ikm_search_exhaustion(run, &driver->search);
  const ikm_outcome stall = judge_stall(run);
  return stall != IKM_RUNNING ? stall : ikm_search_limit(run);
}

static ikm_outcome test_roughness(ikm_run *run, const ikm_sample *sample,
                                  void *next) {
  tolerance *driver = run->driver_state;
  ikm_roughness_step(run, &driver->roughness, sample, next);
  if (run->status.jump == 0)
    return IKM_RUNNING;
  // On a low floor the best point will do, since a TolFun can accept it.
  if (ikm_has_come_far(run))
    run->status.substitute = IKM_NO_SUBSTITUTE;
  return after_stall(run, IKM_STALLED);
}

static ikm_outcome step(ikm_run *run, const ikm_sample *sample, void *next) {
  tolerance *driver = run->driver_state;
  if (!ikm_search_step(run, sample, next))
    return IKM_OVERFLOWED;
  if (driver->suspects_roughness)
    ikm_roughness_begin(run, &driver->roughness,
                        driver->search.progress.first_size, next);
  driver->suspects_roughness = false;
  return IKM_RUNNING;
}

// Writes the next query, or tells why there is none.
static ikm_outcome advance(ikm_run *run, const ikm_sample *sample, void *next) {
  tolerance *driver = run->driver_state;
  if (driver->roughness.active)
    return test_roughness(run, sample, next);
  if (driver->line_search.active) {
    ikm_line_search_step(run, &driver->line_search, sample, next);
    return IKM_RUNNING;
  }
  if (!review_is_due(run))
    return step(run, sample, next);

  const ikm_review review =
      ikm_hold_review(run, &driver->reviews, &driver->search.progress, sample);
  const int64_t polish_stall = ikm_search_polish_stall(run, &driver->search);
  run->status.drifting = review == IKM_DRIFTING;

  if (review == IKM_IDLE &&
      (polish_stall < 0 || polish_stall >= POLISH_PATIENCE))
    return after_stall(run, IKM_STALLED);
  if (!ikm_search_step(run, sample, next))
    return IKM_OVERFLOWED;
  if (review == IKM_DRIFTING)
    ikm_line_search_depart(run, &driver->line_search, sample,
                           driver->reviews.last.point.data, next);
  driver->suspects_roughness = ikm_wavers(run, &driver->reviews);
  ikm_close_review(run, &driver->reviews, sample);
  return IKM_RUNNING;
}

static ikm_request tell(ikm_run *run, ikm_sample *sample, void *next) {
  tolerance *driver = run->driver_state;
  ikm_search *search = &driver->search;
  ikm_outcome outcome =
      ikm_search_take(run, search, sample, looks_for_noise(run));
  if (outcome != IKM_RUNNING) {
    const ikm_request request =
        ikm_search_refuse(run, search, sample, outcome, next);
    if (request != IKM_ASK_NEXT)
      return request;
    const bool paused = driver->line_search.active || driver->roughness.active;
    if (driver->line_search.active)
      ikm_line_search_return(run, &driver->line_search, next);
    else if (driver->roughness.active)
      ikm_roughness_end(run, &driver->roughness, next);
    // A drift that the line search has followed is the method's own.
    if (!paused || run->lost)
      run->config.method->retreat(run, next);
  } else {
    if (ikm_search_asks_again(run, search))
      return IKM_ASK_AGAIN;
    const bool converged = ikm_search_record(run, search, sample);
    if (!run->probing)
      ikm_open_reviews(run, &driver->reviews, sample);
    outcome = verdict(run, converged);
    if (outcome == IKM_RUNNING)
      outcome = advance(run, sample, next);
    if (outcome != IKM_RUNNING)
      return ikm_search_end(run, search, outcome, next);
  }
  run->status.iteration++;
  return IKM_ASK_NEXT;
}

const ikm_driver ikm_driver_tolerance = {.name = "tolerance",
                                         .state_size = sizeof(tolerance),
                                         .serves = serves,
                                         .reserve = reserve,
                                         .tell = tell,
                                         .result_so_far = ikm_search_result,
                                         .list_state = ikm_search_list_state};
