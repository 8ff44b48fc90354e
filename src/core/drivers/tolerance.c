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
  driver->search.max_calls = run->config.max_calls;
  ikm_search_reserve(run, &driver->search);
  ikm_reviews_reserve(&run->space, &driver->reviews);
  ikm_line_search_reserve(&run->space, &driver->line_search);
  ikm_roughness_reserve(&run->space, &driver->roughness);
}

static bool review_is_due(const ikm_run *run) {
  const tolerance *driver = run->driver_state;
  return !driver->line_search.active && !run->probing &&
         ikm_review_is_due(run, &driver->reviews);
}

// A slow method would take long to stall on noise, so its reviews look too.
static int checks_wanted(const ikm_run *run) {
  tolerance *driver = run->driver_state;
  if (run->calls == 1 || run->config.method->traits & IKM_ADAPTS_TO_NOISE)
    return ikm_search_checks(run, &driver->search);
  return review_is_due(run) ? 1 : 0;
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
  if (driver->line_search.active || (stall >= 0 && stall < POLISH_PATIENCE))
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
  const ikm_outcome stall = judge_stall(run);
  return stall != IKM_RUNNING ? stall : ikm_search_limit(run, &driver->search);
}

static ikm_outcome test_roughness(ikm_run *run, const ikm_sample *sample,
                                  void *next) {
  tolerance *driver = run->driver_state;
  ikm_roughness_step(run, &driver->roughness, sample, next);
  if (run->status.noise > 0)
    return IKM_NOISY;
  return run->status.jump > 0 ? after_stall(run, IKM_STALLED) : IKM_RUNNING;
}

static ikm_outcome step(ikm_run *run, const ikm_sample *sample, void *next) {
  tolerance *driver = run->driver_state;
  // The longer the run, the likelier that its best residual is just lucky.
  const double near = (double)run->status.iteration / 8 * run->best.residual;
  const bool testing =
      driver->suspects_roughness && !run->probing && sample->residual <= near;
  if (testing)
    ikm_roughness_prepare(run, &driver->roughness, sample);
  if (!ikm_search_step(run, sample, next))
    return IKM_OVERFLOWED;
  if (testing) {
    driver->suspects_roughness = false;
    ikm_roughness_begin(run, &driver->roughness, next);
  }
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
  driver->suspects_roughness = ikm_wavers(run, &driver->reviews);
  if (review == IKM_IDLE &&
      (polish_stall < 0 || polish_stall >= POLISH_PATIENCE))
    return after_stall(run, run->status.unreached ? IKM_DIVERGED : IKM_STALLED);
  if (!ikm_search_step(run, sample, next))
    return IKM_OVERFLOWED;
  if (review == IKM_DRIFTING)
    ikm_line_search_depart(run, &driver->line_search, sample,
                           driver->reviews.last.point.data, next);
  ikm_close_review(run, &driver->reviews, sample);
  return IKM_RUNNING;
}

static ikm_request tell(ikm_run *run, ikm_sample *sample, void *next) {
  tolerance *driver = run->driver_state;
  ikm_search *search = &driver->search;
  ikm_outcome outcome =
      ikm_search_take(run, search, sample, checks_wanted(run));
  if (outcome != IKM_RUNNING) {
    if (ikm_search_gives_up(run, search, sample, outcome, next))
      return IKM_DONE;
    if (driver->line_search.active)
      ikm_line_search_return(run, &driver->line_search, next);
    else if (driver->roughness.active)
      ikm_roughness_end(run, &driver->roughness, next);
    else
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
