// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The two drivers for an exact T. "tolerance" runs a method until a measured
// residual meets the tolerance, or until its reviews show that none will.
// "budget" is the same for an adaptive method with K, without reviews: it gives
// up only when the method has nothing more to try.

#include "drivers/line_search.h"
#include "drivers/roughness.h"
#include "drivers/search.h"

#include <math.h>

// Iterations that a point whose residual passes gets to gain in accuracy.
enum { POLISH_PATIENCE = 48 };

typedef enum {
  NO_DETOUR,
  LINE_SEARCH,
  ROUGHNESS_TEST,
  PERTURBATION,
  LEAST_POINT_TEST
} detour;

typedef struct {
  ikm_search search;
  ikm_reviews reviews;
  ikm_line_search line_search;
  ikm_roughness roughness;
  bool suspects_roughness;

  // While the driver asks about points of its own, the method's query waits.
  detour detour;
  ikm_vector query;
  bool speculative, probing;
  ikm_procedure procedure;
} tolerance;

static bool has_horizon(const ikm_run *run) {
  return run->config.goal == IKM_TO_HORIZON;
}

static void reserve(ikm_run *run) {
  tolerance *driver = run->driver_state;
  ikm_search_reserve(run, &driver->search);
  ikm_reserve(&run->space, &driver->query);
  if (has_horizon(run))
    return;
  run->may_restart = true;
  driver->reviews.idle_residual = INFINITY;
  ikm_reserve(&run->space, &driver->reviews.last.point);
  ikm_reserve(&run->space, &driver->line_search.origin);

  for (int side = 0; side < 2; side++)
    ikm_reserve_stored(&run->space, &driver->roughness.ends[side]);
}

static void begin_detour(ikm_run *run, detour kind, const void *next) {
  tolerance *driver = run->driver_state;
  driver->detour = kind;
  ikm_copy(&run->space, driver->query.data, next);
  driver->speculative = run->status.speculative;
  driver->probing = run->probing;
  run->status.speculative = true;
  run->probing = kind != LINE_SEARCH;
  driver->procedure = run->status.procedure;
  run->status.procedure = kind == LINE_SEARCH      ? IKM_BY_LINE_SEARCH
                          : kind == ROUGHNESS_TEST ? IKM_BY_BISECTION
                                                   : IKM_BY_PROBE;
}

static void end_detour(ikm_run *run, void *next) {
  tolerance *driver = run->driver_state;
  driver->detour = NO_DETOUR;
  ikm_copy(&run->space, next, driver->query.data);
  run->status.speculative = driver->speculative;
  run->probing = driver->probing;
  run->status.procedure = driver->procedure;
}

static bool may_judge(const ikm_run *run) {
  const tolerance *driver = run->driver_state;
  return !has_horizon(run) && driver->detour != LINE_SEARCH && !run->trying;
}

static bool review_is_due(const ikm_run *run) {
  const tolerance *driver = run->driver_state;
  return may_judge(run) && !run->probing &&
         ikm_review_is_due(run, &driver->reviews);
}

// A slow method would take long to stall on noise, so its reviews look too.
static bool looks_for_noise(const ikm_run *run) {
  tolerance *driver = run->driver_state;
  if (run->config.method->traits & IKM_ADAPTS_TO_NOISE ||
      (!driver->search.begun && !has_horizon(run)))
    return ikm_repeats_are_due(run, &driver->search.repeats);
  return review_is_due(run) && driver->reviews.last.iteration > 0;
}

static ikm_outcome after_stall(const ikm_run *run, ikm_outcome outcome) {
  return ikm_search_excuses_stall(run, run->driver_state,
                                  outcome == IKM_AT_ROUNDING_LEVEL)
             ? IKM_CONVERGED
             : outcome;
}

// The iterations since a point whose residual passes last gained in accuracy,
// or -1 if there is none.
static int64_t polish_stall(const ikm_run *run) {
  const ikm_search *search = run->driver_state;
  const int64_t last_gain = search->accuracy.last_gain;
  return last_gain > 0 ? run->status.iteration - last_gain : -1;
}

static bool is_polishing(const ikm_run *run) {
  return polish_stall(run) >= 0 && polish_stall(run) < POLISH_PATIENCE;
}

static ikm_outcome judge_stall(const ikm_run *run) {
  const ikm_search *search = run->driver_state;
  if (!may_judge(run) || is_polishing(run))
    return IKM_RUNNING;
  if (ikm_stuck_at_rounding_level(run, &search->progress))
    return after_stall(run, IKM_AT_ROUNDING_LEVEL);
  // By then a review has looked for a drift.
  return 2 * polish_stall(run) > run->status.iteration && !run->status.drifting
             ? after_stall(run, IKM_RUNNING)
             : IKM_RUNNING;
}

// Discrete answers, such as counts, can all agree far from the fixed point. So
// a T that draws random numbers is taken for noisy if it stalls that early.
static bool may_hide_noise(const ikm_run *run) {
  const ikm_search *search = run->driver_state;
  return run->draws_random_numbers && has_horizon(run) &&
         (search->repeats.looks > 0 || search->repeats.has_tie) &&
         run->best.unscaled > run->status.first_residual / 100;
}

static ikm_outcome verdict(const ikm_run *run, bool converged) {
  const ikm_outcome limit = ikm_search_limit(run);
  // With K, noise ends the search only if another driver can go on.
  if ((run->status.noise > 0 || may_hide_noise(run)) &&
      (!has_horizon(run) || (!(converged && run->config.tolerance >= 0) &&
                             limit == IKM_RUNNING && ikm_heeds_noise(run))))
    return IKM_NOISY;
  if (converged)
    return IKM_CONVERGED;
  if (run->exhausted)
    return ikm_search_exhaustion(run, run->driver_state);
  const ikm_outcome stall = judge_stall(run);
  return stall != IKM_RUNNING ? stall : limit;
}

// The method's step. False if it overflowed.
static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  const ikm_method *method = run->config.method;
  tolerance *driver = run->driver_state;
  if (driver->search.rescaled && !run->probing) {
    driver->search.rescaled = false;
    driver->reviews.idle_residual = driver->reviews.last.residual = INFINITY;
    if (method->rescale)
      method->rescale(run);
  }
  const ikm_sample unscaled = ikm_search_unscaled(run, sample);
  if (method->step(run, &unscaled, next))
    return true;
  if (!run->status.speculative && !run->may_retreat)
    return false;
  method->retreat(run, next);
  return true;
}

static ikm_outcome hold_review(ikm_run *run, const ikm_sample *sample,
                               void *next) {
  tolerance *driver = run->driver_state;
  ikm_reviews *reviews = &driver->reviews;
  const ikm_review review =
      ikm_hold_review(run, reviews, &driver->search.progress, sample);
  run->status.drifting = review == IKM_DRIFTING;
  if (review == IKM_IDLE && !is_polishing(run))
    return after_stall(run, IKM_STALLED);
  if (!step(run, sample, next))
    return IKM_OVERFLOWED;
  if (review == IKM_DRIFTING) {
    begin_detour(run, LINE_SEARCH, next);
    if (!ikm_line_search_begin(run, &driver->line_search, sample,
                               reviews->last.point.data, next))
      end_detour(run, next);
  }
  driver->suspects_roughness =
      ikm_wavers(run, reviews, &driver->search.progress);
  ikm_mark(run, &reviews->last, sample);
  reviews->last.residual = run->best.residual;
  return IKM_RUNNING;
}

// The method's step, which may have to wait for a query of the driver's own.
static ikm_outcome go_on(ikm_run *run, const ikm_sample *sample, void *next) {
  tolerance *driver = run->driver_state;
  ikm_search *search = &driver->search;
  if (search->goes_back) {
    ikm_search_go_back(run, search, next);
    return IKM_RUNNING;
  }
  const bool perturbs = !run->probing && ikm_search_perturbs(search);
  if (perturbs)
    ikm_perturbation_begin(run, &search->perturbation, &search->accuracy,
                           sample);
  else if (review_is_due(run))
    return hold_review(run, sample, next);
  if (!step(run, sample, next))
    return IKM_OVERFLOWED;
  if (perturbs) {
    begin_detour(run, PERTURBATION, next);
    ikm_perturbation_ask(run, &search->perturbation, next);
  } else if (driver->suspects_roughness) {
    driver->suspects_roughness = false;
    begin_detour(run, ROUGHNESS_TEST, next);
    ikm_roughness_begin(run, &driver->roughness, &search->progress, next);
  }
  return IKM_RUNNING;
}

static ikm_outcome after_perturbation(ikm_run *run, const ikm_sample *sample,
                                      void *next) {
  ikm_search *search = run->driver_state;
  // The next query may overwrite the answer.
  const bool confirmed = ikm_perturbation_hear(
      run, &search->perturbation, &search->accuracy, sample->answer);
  end_detour(run, next);
  if (!confirmed || run->draws_random_numbers || run->config.tolerance_x >= 0)
    return IKM_RUNNING;
  ikm_copy_landmark(run, &run->best, &search->perturbation.origin);
  return IKM_CONVERGED;
}

// After the test, the run asks about its best point again, unless that is
// needless.
static void begin_least_point_test(ikm_run *run, const ikm_sample *sample,
                                   void *next) {
  ikm_search *search = run->driver_state;
  begin_detour(run, LEAST_POINT_TEST, run->best.point.data);
  ikm_least_point_begin(run, &search->least_point, sample, next);
}

static ikm_outcome test_least_point(ikm_run *run, const ikm_sample *sample,
                                    void *next) {
  tolerance *driver = run->driver_state;
  const ikm_least_verdict found =
      ikm_least_point_step(run, &driver->search.least_point, sample, next);
  if (found == IKM_TEST_GOES_ON)
    return IKM_RUNNING;
  end_detour(run, next);
  if (found == IKM_IS_LEAST)
    return driver->search.least_point.confirms && !run->draws_random_numbers
               ? IKM_CONVERGED
               : IKM_RUNNING;
  run->stays_below = true;
  driver->reviews.idle_residual = driver->reviews.last.residual = INFINITY;
  ikm_search_go_back(run, &driver->search, next);
  return IKM_RUNNING;
}

// Writes the next query, or tells why there is none.
static ikm_outcome advance(ikm_run *run, const ikm_sample *sample, void *next) {
  tolerance *driver = run->driver_state;
  if (driver->detour == NO_DETOUR)
    return go_on(run, sample, next);
  if (driver->detour == LEAST_POINT_TEST)
    return test_least_point(run, sample, next);
  if (driver->detour == PERTURBATION)
    return after_perturbation(run, sample, next);
  if (driver->detour == LINE_SEARCH
          ? !ikm_line_search_step(run, &driver->line_search, sample, next)
          : !ikm_roughness_step(run, &driver->roughness, sample, next))
    end_detour(run, next);
  if (run->status.jump == 0)
    return IKM_RUNNING;
  // On a low floor the best point will do, since a TolFun can accept it.
  if (ikm_has_come_far(run, &driver->search.progress))
    run->status.substitute = IKM_NO_SUBSTITUTE;
  return after_stall(run, IKM_STALLED);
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
    // A drift that the line search has followed is the method's own.
    const bool retreats = driver->detour == NO_DETOUR || run->lost;
    if (driver->detour != NO_DETOUR)
      end_detour(run, next);
    if (retreats)
      run->config.method->retreat(run, next);
  } else {
    if (search->repeats.remaining > 0 && !run->stop_requested &&
        run->calls < ikm_budget(&run->config))
      return IKM_ASK_AGAIN;
    const bool converged = ikm_search_record(run, search, sample);
    outcome = verdict(run, converged);
    if (converged && outcome == IKM_CONVERGED &&
        ikm_search_tests_least(run, search)) {
      outcome = IKM_RUNNING;
      begin_least_point_test(run, sample, next);
    } else if (outcome == IKM_RUNNING) {
      outcome = advance(run, sample, next);
    }
    if (outcome != IKM_RUNNING)
      return ikm_search_end(run, search, outcome, next);
  }
  run->status.iteration++;
  return IKM_ASK_NEXT;
}

static ikm_request tell_budget(ikm_run *run, ikm_sample *sample, void *next) {
  const ikm_request request = tell(run, sample, next);
  ikm_outcome *outcome = &run->status.outcome;
  if (*outcome == IKM_OUT_OF_BUDGET || *outcome == IKM_STALLED ||
      *outcome == IKM_AT_ROUNDING_LEVEL ||
      (*outcome == IKM_CONVERGED && run->config.tolerance < 0))
    *outcome = run->status.substitute == IKM_FLIPPING_POINT ? IKM_STALLED
                                                            : IKM_COMPLETED;
  return request;
}

static bool serves(const ikm_config *config) {
  return config->goal == IKM_TO_TOLERANCE;
}

static bool serves_budget(const ikm_config *config) {
  return config->goal == IKM_TO_HORIZON &&
         (config->method->traits & IKM_ADAPTIVE);
}

const ikm_driver ikm_driver_tolerance = {.name = "tolerance",
                                         .state_size = sizeof(tolerance),
                                         .serves = serves,
                                         .reserve = reserve,
                                         .tell = tell,
                                         .result_so_far = ikm_search_result,
                                         .list_state = ikm_search_list_state};

const ikm_driver ikm_driver_budget = {.name = "budget",
                                      .state_size = sizeof(tolerance),
                                      .serves = serves_budget,
                                      .reserve = reserve,
                                      .tell = tell_budget,
                                      .result_so_far = ikm_search_result,
                                      .list_state = ikm_search_list_state};
