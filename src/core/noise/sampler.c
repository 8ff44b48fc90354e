// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/sampler.h"
#include "noise/domain.h"

void ikm_sampler_reserve(ikm_run *run, ikm_sampler *sampler) {
  ikm_estimator *estimator = &sampler->estimator;
  ikm_design *design = &sampler->design;
  ikm_vector *wide[] = {&estimator->estimate,       &estimator->foreseen,
                        &estimator->work,           &design->iterate,
                        &design->velocity,          &design->aim,
                        &sampler->safeguard.origin, &sampler->query};
  for (size_t i = 0; i < sizeof wide / sizeof(ikm_vector *); i++)
    ikm_reserve_wide(&run->space, wide[i], 1);
  ikm_reserve(&run->space, &sampler->safeguard.fallback.inertia.lagged);
  ikm_batches_reserve(&run->space, &estimator->batches);
}

void ikm_sampler_start(ikm_run *run, ikm_sampler *sampler, const void *x1) {
  ikm_estimator *estimator = &sampler->estimator;
  ikm_scales_start(&run->space, &estimator->batches.scales);
  ikm_widen(&run->space, estimator->estimate.data, x1);
  ikm_widen(&run->space, estimator->batches.last_point.data, x1);
  ikm_widen(&run->space, sampler->safeguard.origin.data, x1);
  estimator->sizes = ikm_prior_hyperparameters(run->config.samples > 0);
  estimator->sigma = estimator->error = NAN;
  sampler->design.longest = IKM_LONGEST_STEP;
  sampler->design.most_flow = INFINITY;
  ikm_transient_end(run);
}

// Returns the batch that has taken the call.
static ikm_batch *record(ikm_run *run, ikm_sampler *sampler,
                         const ikm_sample *sample, double samples) {
  ikm_batches *batches = &sampler->estimator.batches;
  if (isnan(run->status.first_residual))
    run->status.first_residual = sample->residual;
  ikm_batches_add(&run->space, batches, sample, samples, sampler->repeats);
  return &batches->at[batches->count - 1];
}

void ikm_sampler_recall(ikm_run *run, ikm_sampler *sampler, const double *point,
                        const double *answer, double samples) {
  const ikm_space *space = &run->space;
  ikm_sample sample = {.point = sampler->query.data,
                       .answer = sampler->design.iterate.data};
  ikm_narrow(space, sampler->query.data, 1, point);
  ikm_narrow(space, sampler->design.iterate.data, 1, answer);
  if (!ikm_measure_sample(run, &sample))
    return;
  const bool is_one_call =
      samples == 1 || run->config.samples > 0 || run->config.batches;
  if (!is_one_call ||
      ikm_wide_distance(space, point,
                        sampler->estimator.batches.last_point.data) > 0)
    ikm_close_batch(run, sampler);
  sampler->repeats = true;
  ikm_batch *batch = record(run, sampler, &sample, samples);
  sampler->calls += is_one_call ? 1 : samples;
  if (is_one_call)
    return;
  // Of the noise of those calls, only the run's sigma is left.
  const double sigma = fmax(run->status.sigma, 0);
  batch->calls = samples;
  batch->level = hypot(batch->level, sigma);
  batch->pairs = (ikm_pairs){samples, sigma * sqrt(samples),
                             (1 + 2 / (double)space->length) / samples};
  ikm_close_batch(run, sampler);
}

static ikm_outcome tell_batch(ikm_run *run, ikm_sampler *sampler,
                              const ikm_sample *sample, double samples,
                              void *next) {
  const ikm_space *space = &run->space;
  ikm_design *design = &sampler->design;
  ikm_batches *batches = &sampler->estimator.batches;
  double *query = sampler->query.data;
  const bool ends_round = fmod(design->made + 1, design->round) == 0;
  sampler->estimator.has_failed |= !sample->answer;
  if (sample->answer) {
    record(run, sampler, sample, samples);
    sampler->repeats = sampler->round_has_answer = true;
    sampler->failures = 0;
  }
  if (ends_round && !sampler->round_has_answer) {
    if (++sampler->failures == IKM_MOST_FAILURES)
      return ikm_blame_for_overflow(run, sample->point);
    design->made -= design->round - 1;
    design->left += design->round - 1;
    // A point at which T has answered is not to blame.
    if (!sampler->repeats) {
      ikm_back_off(space, batches, sampler->failures, query);
      ikm_design_restart(space, design, query);
    }
  } else if (ikm_design_step(space, design, batches, sample->answer != NULL)) {
    ikm_wide_copy(space, query, design->iterate.data);
    sampler->repeats = false;
  }
  sampler->round_has_answer &= !ends_round;
  if (batches->is_open && design->made >= design->calls)
    return ikm_end_batch(run, sampler, next);
  ikm_narrow(space, next, 1, query);
  return IKM_RUNNING;
}

static void tell_transient(ikm_run *run, ikm_sampler *sampler,
                           const ikm_sample *sample, double samples,
                           void *next) {
  ikm_estimator *estimator = &sampler->estimator;
  ikm_transient *transient = &sampler->transient;
  if (sample->answer && !run->probing) {
    const ikm_batch *batch = record(run, sampler, sample, samples);
    if (sampler->repeats)
      estimator->sigma = batch->pairs.norm;
    // The noise may have grown since it was measured.
    sampler->repeats = !sampler->repeats &&
                       transient->stall >= transient->patience &&
                       sample->residual > run->best.residual / 2;
    if (sampler->repeats) {
      transient->patience *= 2;
      ikm_copy(&run->space, next, sample->point);
      return;
    }
  }
  ikm_close_batch(run, sampler);
  estimator->error = estimator->sigma / sqrt(samples);
  const bool goes_on =
      ikm_transient_step(run, transient, sample, estimator->error, next);
  if (isfinite(run->best.residual)) {
    ikm_widen(&run->space, estimator->estimate.data, run->best.point.data);
    estimator->drift = run->best.residual;
    ikm_publish(run, estimator);
  }
  if (!goes_on)
    ikm_plan_afresh(run, sampler, next);
}

static void tell_fallback(ikm_run *run, ikm_sampler *sampler,
                          const ikm_sample *sample, void *next) {
  ikm_inertial_km *km = &sampler->safeguard.fallback;
  if (!sample->answer || !ikm_inertial_km_step(&run->space, km, sample->point,
                                               sample->answer, next)) {
    ikm_plan_afresh(run, sampler, next);
  } else if (km->k >= km->schedule.horizon) {
    ikm_inertia_arrive(&run->space, &km->inertia, next);
    ikm_widen(&run->space, sampler->query.data, next);
    ikm_repeat_at(run, sampler, IKM_COMPARING, sampler->query.data,
                  sampler->design.calls);
  }
}

ikm_outcome ikm_sampler_tell(ikm_run *run, ikm_sampler *sampler,
                             ikm_sample *sample, double samples, void *next) {
  sampler->calls++;
  if (!ikm_measure_sample(run, sample))
    sample->answer = NULL;
  if (sampler->phase == IKM_TRANSIENT)
    tell_transient(run, sampler, sample, samples, next);
  else if (sampler->phase == IKM_FALLING_BACK)
    tell_fallback(run, sampler, sample, next);
  else
    return tell_batch(run, sampler, sample, samples, next);
  return IKM_RUNNING;
}
