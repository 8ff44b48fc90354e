// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs a method for K - 1 updates, and measures the K-th iterate.
//
// On a few of the steps it also looks at the answer, to tell the noise, the
// residual under it, and divergence. That never changes a step.
//
// A stop changes nothing that is listed as state: the caller keeps the query
// and its answer, and tells them again when the run is resumed.

#include "drivers/driver.h"
#include "drivers/estimate.h"
#include "drivers/growth.h"
#include "methods/inertial.h"
#include "vector/wide.h"

#include <math.h>

// A shorter run shows nothing, and a look would be much of its cost.
enum { SHORTEST_WATCHED = 5 };

typedef struct {
  ikm_mean mean;
  ikm_vector iterate; // scratch while averaging, and x_K at the end
  int64_t confirmations;
  ikm_gauge gauge;
  ikm_estimator estimator;
  ikm_growth growth;
} horizon;

static bool serves(const ikm_config *config) {
  return config->goal == IKM_TO_HORIZON &&
         !(config->method->traits & IKM_ADAPTIVE);
}

static void reserve(ikm_run *run) {
  horizon *driver = run->driver_state;
  const bool worth_looking =
      run->config.horizon >= SHORTEST_WATCHED || run->config.batches;
  driver->gauge.next_look = worth_looking ? 1 : run->config.horizon;
  driver->estimator = ikm_estimator_make();
  if (run->config.average) {
    ikm_reserve_wide(&run->space, &driver->mean.sum, 1);
    ikm_reserve(&run->space, &driver->iterate);
  }
}

static bool at_horizon(const ikm_run *run) {
  return run->status.iteration == run->config.horizon;
}

static bool query_is_mean(const ikm_run *run) {
  return run->config.average && at_horizon(run);
}

static bool query_leads(const ikm_run *run) {
  const ikm_lag *lag = run->config.method->lag;
  return lag && !at_horizon(run) && !run->status.remeasuring &&
         lag->query_leads(run);
}

static bool iterate_differs(const ikm_run *run) {
  return query_is_mean(run) || query_leads(run);
}

static const void *last_iterate(const ikm_run *run, const void *result) {
  const horizon *driver = run->driver_state;
  if (!at_horizon(run))
    return NULL;
  return run->config.average ? driver->iterate.data : result;
}

static void iterate(const ikm_run *run, const void *query, void *out) {
  if (query_leads(run))
    run->config.method->lag->iterate(run, query, out);
  else
    ikm_copy(&run->space, out,
             query_is_mean(run) ? last_iterate(run, query) : query);
}

static void result_so_far(const ikm_run *run, const void *query, void *result) {
  if (query_leads(run))
    run->config.method->lag->result(run, query, result);
  else
    ikm_copy(&run->space, result, query);
}

static void look(ikm_run *run, ikm_sample *sample) {
  horizon *driver = run->driver_state;
  if (!ikm_gauge_can_skip_norms(&driver->gauge, run)) {
    ikm_measure_sample(run, sample);
    const bool grown = ikm_growth_look(&driver->growth, run, sample);
    driver->gauge.alert |= grown || run->draws_random_numbers;
  }
  if (!ikm_gauge_look(&driver->gauge, run, sample)) {
    if (run->status.iteration == 1 && !driver->gauge.alert)
      run->status.sigma = 0;
    return;
  }
  const ikm_reading reading = ikm_gauge_read(&driver->gauge, run);
  ikm_estimator_update(&driver->estimator, run, sample, reading);
  run->status.sigma = reading.sigma;
  run->status.residual_estimate = driver->estimator.value;
}

static void observe(ikm_run *run, const void *answer, double index) {
  horizon *driver = run->driver_state;
  ikm_gauge_observe(&driver->gauge, run, answer, index);
}

// With less than half the digits gained that a run without K asks for.
static bool is_unsolved(const ikm_run *run, const ikm_sample *sample) {
  return sample->residual >
             sqrt(sqrt(run->epsilon)) * run->status.first_residual &&
         sample->residual > ikm_loose_rounding_level(run, sample->size);
}

// Ends the run at a measured sample.
static ikm_request conclude(ikm_run *run, ikm_outcome outcome,
                            const ikm_sample *sample, void *next) {
  const horizon *driver = run->driver_state;
  ikm_status *status = &run->status;
  const ikm_reading reading = ikm_gauge_read(&driver->gauge, run);
  status->sigma = reading.sigma;
  status->residual_estimate = sample->residual;
  if (reading.sigma != 0 && outcome != IKM_CONVERGED)
    status->residual_estimate = ikm_estimate_result(
        &driver->estimator, run, sample->residual, driver->growth.latest,
        query_is_mean(run) ? driver->iterate.data : NULL, reading);
  status->diverging = outcome == IKM_COMPLETED &&
                      ikm_has_diverged(&driver->growth, run, sample, reading);
  status->unsolved = outcome == IKM_COMPLETED && reading.sigma == 0 &&
                     is_unsolved(run, sample);
  status->overshooting = driver->gauge.overshooting;
  return ikm_finish(run, outcome, sample->point, sample->residual, next);
}

static ikm_request end_at_query(ikm_run *run, ikm_sample *sample, void *next) {
  ikm_measure_sample(run, sample);
  const double residual = sample->residual;
  ikm_outcome outcome = IKM_COMPLETED;
  if (!isfinite(residual))
    outcome = ikm_blame_for_overflow(run, sample->point);
  else if (run->stop_requested)
    outcome = IKM_STOPPED;
  else if (residual <= run->status.tolerance && !run->draws_random_numbers)
    outcome = IKM_CONVERGED;
  return conclude(run, outcome, sample, next);
}

// A point that meets the tolerance is asked about again. If it then fails, T is
// noisy: its samples prove nothing, and the test is dropped.
static bool meets_tolerance(ikm_run *run, ikm_sample *sample) {
  const horizon *driver = run->driver_state;
  ikm_measure_sample(run, sample);
  if (sample->residual <= run->status.tolerance)
    return true;
  if (driver->confirmations > 0) {
    run->status.tolerance = IKM_DEFAULT;
    run->draws_random_numbers = true;
  }
  return false;
}

static ikm_request confirm(ikm_run *run, const ikm_sample *sample, void *next) {
  horizon *driver = run->driver_state;
  const int64_t wanted =
      run->draws_random_numbers ? IKM_RANDOM_CONFIRMATIONS : 1;
  if (driver->confirmations++ >= wanted)
    return conclude(run, IKM_CONVERGED, sample, next);
  return IKM_ASK_AGAIN;
}

// Whether the confirmations would still fit within K calls.
static bool can_confirm(const ikm_run *run) {
  return run->status.tolerance >= 0 && run->status.iteration > 0 &&
         (!run->draws_random_numbers ||
          run->config.horizon - run->status.iteration >=
              IKM_RANDOM_CONFIRMATIONS);
}

static ikm_request end_not_finite(ikm_run *run, const ikm_sample *sample,
                                  void *next) {
  const ikm_lag *lag = run->config.method->lag;
  const void *last_finite = sample->point;
  const horizon *driver = run->driver_state;
  run->status.residual_estimate = NAN;
  run->status.overshooting = driver->gauge.overshooting;
  if (lag)
    last_finite = lag->last_finite(run);
  else if (run->status.iteration == 0)
    last_finite = next;
  return ikm_finish(run, ikm_blame_for_overflow(run, sample->point),
                    last_finite, NAN, next);
}

// Turns the query of step K into the result.
static void arrive(ikm_run *run, void *query) {
  horizon *driver = run->driver_state;
  if (run->config.method->lag)
    run->config.method->lag->arrive(run, query);
  if (!run->config.average)
    return;
  ikm_copy(&run->space, driver->iterate.data, query);
  ikm_mean_add(&run->space, &driver->mean, query);
  ikm_mean_take(&run->space, &driver->mean, query);
}

// False if the step is not finite.
static bool step(ikm_run *run, ikm_sample *sample, void *next) {
  horizon *driver = run->driver_state;
  const bool looking = run->status.iteration >= driver->gauge.next_look;
  if (looking)
    look(run, sample);
  const ikm_inertia *inertia = ikm_lagging_inertia(run);
  if (inertia)
    ikm_estimator_step(&driver->estimator, inertia->current);
  if (run->config.average && run->status.iteration > run->config.horizon / 2) {
    iterate(run, sample->point, driver->iterate.data);
    ikm_mean_add(&run->space, &driver->mean, driver->iterate.data);
    ikm_estimator_average(&driver->estimator, run, driver->iterate.data);
  }
  const bool finite = run->config.method->step(run, sample, next);
  if (looking)
    ikm_gauge_moved(&driver->gauge, run, sample, next);
  return finite;
}

// The iterate is not the query, so measuring it takes another call. Samples are
// shared out among the steps, and leave none for that; the residual is then
// the noisy one of the query.
static ikm_request stop_at_iterate(ikm_run *run, ikm_sample *sample,
                                   void *next) {
  const ikm_request request =
      run->config.samples > 0 ? end_at_query(run, sample, next) : IKM_ASK_NEXT;
  result_so_far(run, sample->point, next);
  run->status.remeasuring = request == IKM_ASK_NEXT;
  return request;
}

static ikm_request tell(ikm_run *run, ikm_sample *sample, void *next) {
  if (run->stop_requested && query_leads(run))
    return stop_at_iterate(run, sample, next);
  if (run->stop_requested || at_horizon(run))
    return end_at_query(run, sample, next);
  if (can_confirm(run) && meets_tolerance(run, sample))
    return confirm(run, sample, next);

  if (!step(run, sample, next))
    return end_not_finite(run, sample, next);
  run->status.iteration++;
  if (at_horizon(run))
    arrive(run, next);
  return IKM_ASK_NEXT;
}

// A method that may query x_0 leaves samples for that call.
static double sample_size(const ikm_run *run) {
  const double extra = (run->config.method->traits & IKM_QUERIES_PREVIOUS) != 0;
  return ikm_equal_share(run->config.samples,
                         (double)run->config.horizon + extra,
                         (double)run->status.iteration - 1 + extra);
}

static void list_state(ikm_run *run, ikm_state *state) {
  horizon *driver = run->driver_state;
  ikm_list_count(state, "iteration", &run->status.iteration);
  ikm_list_number(state, "tolerance", &run->status.tolerance);
  ikm_list_count(state, "confirmations", &driver->confirmations);
  ikm_list_flag(state, "random", &run->draws_random_numbers);
  ikm_list_number(state, "epsilon", &run->epsilon);
  ikm_list_number(state, "sigma", &run->status.sigma);
  if (run->config.batches)
    ikm_list_numbers(state, "batch_answer", driver->gauge.batch_answer.numbers,
                     IKM_SKETCH_NUMBERS);
  if (run->config.average)
    ikm_list_number(state, "averaged", &driver->mean.count);
  if (driver->mean.count > 0)
    ikm_list_wide(state, "sum", driver->mean.sum.data);
  if (query_is_mean(run))
    ikm_list_vector(state, "last_iterate", driver->iterate.data);
  ikm_gauge_list_state(&driver->gauge, state);
  ikm_estimator_list_state(&driver->estimator, state);
  ikm_growth_list_state(&driver->growth, run, state);
  if (run->config.method->list_state)
    run->config.method->list_state(run, state);
}

static bool resume(ikm_run *run, void *query) {
  (void)query;
  const horizon *driver = run->driver_state;
  run->status.residual_estimate = driver->estimator.value;
  return ikm_gauge_is_valid(&driver->gauge) && run->status.iteration >= 0 &&
         run->status.iteration <= run->config.horizon;
}

const ikm_driver ikm_driver_horizon = {.name = "horizon",
                                       .state_size = sizeof(horizon),
                                       .serves = serves,
                                       .reserve = reserve,
                                       .tell = tell,
                                       .observe = observe,
                                       .sample_size = sample_size,
                                       .result_so_far = result_so_far,
                                       .list_state = list_state,
                                       .resume = resume,
                                       .iterate_differs = iterate_differs,
                                       .iterate = iterate,
                                       .last_iterate = last_iterate};
