// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs "auto" under noise, by the sampler of noise/sampler.h.

#include "drivers/driver.h"
#include "drivers/sample_size.h"
#include "noise/domain.h"
#include "noise/error_bars.h"
#include "noise/sampler.h"
#include "noise/stopping.h"

#include <math.h>

typedef struct {
  ikm_sampler sampler;
  bool started;
  int64_t budget;    // as it was at the last call, to notice a resumption
  double samples;    // of the calls that were told to it
  double batch_size; // of the answer to come, under BatchSize
} noisy;

static bool has_tolerance(const ikm_config *config) {
  return config->tolerance >= 0 || config->tolerance_x >= 0;
}

static bool serves(const ikm_config *config) {
  return (config->method->traits & IKM_ADAPTS_TO_NOISE) &&
         (config->goal == IKM_TO_HORIZON || has_tolerance(config) ||
          config->budget_is_given);
}

static void reserve(ikm_run *run) {
  noisy *driver = run->driver_state;
  ikm_sampler_reserve(run, &driver->sampler);
}

static ikm_sampler *sampler_of(ikm_run *run) {
  noisy *driver = run->driver_state;
  if (!driver->started)
    ikm_sampler_start(run, &driver->sampler, run->x1.data);
  driver->started = true;
  return &driver->sampler;
}

static const ikm_noise_estimator *estimator_of(const ikm_run *run) {
  return &((const noisy *)run->driver_state)->sampler.estimator;
}

// The estimate as of the last complete batch.
static void result_so_far(const ikm_run *run, const void *query, void *result) {
  (void)query;
  ikm_narrow(&run->space, result, 1, estimator_of(run)->estimate.data);
}

// Further calls to meet the tolerance, or NaN.
static double calls_needed(const ikm_run *run) {
  const ikm_noise_estimator *estimator = estimator_of(run);
  const double excess = fmax(ikm_excess(run, estimator), 1);
  const double now = estimator->variance.samples;
  const double then = excess * excess * now;
  const double samples =
      ceil(then - now + ikm_confirmation_samples(run, estimator, then));
  if (!isfinite(excess))
    return NAN;
  return run->config.batches && !(run->config.samples > 0)
             ? samples * estimator->variance.calls / now
             : samples;
}

static ikm_request finish(ikm_run *run, ikm_outcome outcome, void *next) {
  const ikm_noise_estimator *estimator = estimator_of(run);
  ikm_status *status = &run->status;
  ikm_conclude(run, sampler_of(run));
  ikm_publish(run, estimator);
  // To spend K, or Samples without a tolerance, is what was asked.
  if (outcome == IKM_OUT_OF_BUDGET &&
      (run->config.goal == IKM_TO_HORIZON ||
       (!has_tolerance(&run->config) && run->config.samples > 0 &&
        ikm_calls_left(run) >= 1)))
    outcome = IKM_COMPLETED;
  status->drifting = ikm_is_drifting(estimator);
  status->calls_needed = calls_needed(run);
  status->missing_bars =
      ikm_error_bars(run, estimator, estimator->work.data, NULL).missing;
  status->speculative = false;
  result_so_far(run, NULL, next);
  return ikm_finish(run, outcome, next, status->residual_estimate, next);
}

static double samples_left(const ikm_run *run) {
  const noisy *driver = run->driver_state;
  return run->config.samples > 0 ? run->config.samples - driver->samples
                                 : INFINITY;
}

// The next query has been written.
static ikm_request ask(ikm_run *run, void *next) {
  const noisy *driver = run->driver_state;
  const ikm_sampler *sampler = &driver->sampler;
  if (run->space.failed)
    return finish(run, IKM_OUT_OF_MEMORY, next);
  if (run->stop_requested)
    return finish(run, IKM_STOPPED, next);
  if (ikm_calls_left(run) < 1 ||
      samples_left(run) < fmax(run->config.least_samples, 1))
    return finish(run, IKM_OUT_OF_BUDGET, next);
  const ikm_design *design = &sampler->design;
  if (run->config.samples > 0 && (fmod(design->made, design->round) == 0 ||
                                  run->status.samples > samples_left(run)))
    run->status.samples = ikm_sample_size(run, driver->samples,
                                          sampler->estimator.variance.samples);
  // The last failure that is allowed is the user's to see.
  if (sampler->phase != IKM_TRANSIENT)
    run->status.speculative = sampler->failures < IKM_MOST_FAILURES - 1;
  if (sampler->phase != IKM_TRANSIENT)
    run->status.procedure =
        sampler->phase == IKM_PROBING || sampler->phase == IKM_SEEKING
            ? IKM_BY_PROBE
            : IKM_BY_SAMPLING;
  run->status.iteration += run->calls > 0;
  return IKM_ASK_NEXT;
}

static ikm_request tell(ikm_run *run, ikm_sample *sample, void *next) {
  noisy *driver = run->driver_state;
  const double samples = fmax(driver->batch_size, 1) *
                         (run->config.samples > 0 ? run->status.samples : 1);
  driver->samples += samples;
  driver->batch_size = 0;
  if (driver->budget != ikm_budget(&run->config))
    ikm_expect_change(&driver->sampler.change, &driver->sampler.estimator);
  driver->budget = ikm_budget(&run->config);
  const ikm_outcome outcome =
      ikm_sampler_tell(run, &driver->sampler, sample, samples, next);
  return outcome == IKM_RUNNING ? ask(run, next) : finish(run, outcome, next);
}

static void observe(ikm_run *run, const void *answer, double index) {
  (void)answer;
  ((noisy *)run->driver_state)->batch_size = index + 1;
}

static ikm_request take_over(ikm_run *run, void *query) {
  ikm_sampler *sampler = sampler_of(run);
  run->status.tolerance = run->config.tolerance;
  sampler->calls = (double)run->calls;
  ((noisy *)run->driver_state)->budget = ikm_budget(&run->config);
  ikm_widen(&run->space, sampler->estimator.estimate.data, query);
  ikm_plan_afresh(run, sampler, query);
  return ask(run, query);
}

static void reopen(ikm_run *run, void *query) {
  ikm_plan_afresh(run, sampler_of(run), query);
  ask(run, query);
}

static void recall(ikm_run *run, const double *point, const double *answer,
                   double weight) {
  ikm_sampler_recall(run, sampler_of(run), point, answer, weight);
}

static bool resume(ikm_run *run, void *query) {
  ikm_widen(&run->space, sampler_of(run)->estimator.estimate.data, query);
  reopen(run, query);
  return true;
}

static double held(const ikm_run *run, size_t index, double *point,
                   double *answer) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &estimator_of(run)->batches;
  if (index >= (size_t)batches->count)
    return 0;
  ikm_wide_copy(space, point,
                ikm_part_of(space, batches, IKM_POINT, (int)index));
  ikm_wide_combine(space, answer, 1, point, 1,
                   ikm_part_of(space, batches, IKM_RESIDUAL, (int)index));
  return batches->at[index].samples;
}

static bool iterate_differs(const ikm_run *run) {
  const noisy *driver = run->driver_state;
  return driver->sampler.phase != IKM_TRANSIENT;
}

static void standard_error(const ikm_run *run, void *errors) {
  const ikm_noise_estimator *estimator = estimator_of(run);
  ikm_error_bars(run, estimator, estimator->work.data, NULL);
  ikm_narrow(&run->space, errors, 1, estimator->work.data);
}

static void covariance(const ikm_run *run, double *matrix) {
  const ikm_noise_estimator *estimator = estimator_of(run);
  ikm_error_bars(run, estimator, estimator->work.data, matrix);
}

// The calls that are left of a round all go to the same point, except that the
// two calls of a pair can be made together.
static int queries_ahead(const ikm_run *run) {
  const noisy *driver = run->driver_state;
  const ikm_design *design = &driver->sampler.design;
  const double planned =
      driver->sampler.phase >= IKM_FALLING_BACK
          ? 1 + ikm_pair_goes_on(&run->space, &driver->sampler, NULL)
          : fmin(design->round - fmod(design->made, design->round),
                 design->calls - design->made);
  const double affordable =
      fmin(floor(samples_left(run) / fmax(run->status.samples, 1)),
           ikm_calls_left(run));
  return (int)fmax(fmin(run->config.queries, fmin(planned, affordable)) - 1, 0);
}

static double query_ahead(const ikm_run *run, int index, void *query) {
  const noisy *driver = run->driver_state;
  (void)index;
  double *second = driver->sampler.estimator.work.data;
  ikm_narrow(&run->space, query, 1,
             ikm_pair_goes_on(&run->space, &driver->sampler, second)
                 ? second
                 : driver->sampler.query.data);
  return run->status.samples;
}

const ikm_driver ikm_driver_noisy = {.name = "noisy",
                                     .state_size = sizeof(noisy),
                                     .serves = serves,
                                     .follows = IKM_NOISY,
                                     .reserve = reserve,
                                     .take_over = take_over,
                                     .tell = tell,
                                     .result_so_far = result_so_far,
                                     .reopen = reopen,
                                     .resume = resume,
                                     .iterate_differs = iterate_differs,
                                     .iterate = result_so_far,
                                     .observe = observe,
                                     .standard_error = standard_error,
                                     .covariance = covariance,
                                     .queries_ahead = queries_ahead,
                                     .query_ahead = query_ahead,
                                     .held = held,
                                     .recall = recall};
