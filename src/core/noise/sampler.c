// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/sampler.h"

#include "noise/domain.h"

#include <math.h>

// A batch is mostly noise up to this level, over sigma.
#define NOISE_LEVEL 2.5

void ikm_sampler_reserve(ikm_run *run, ikm_sampler *sampler) {
  ikm_estimator_reserve(run, &sampler->estimator);
  ikm_design_reserve(&run->space, &sampler->design);
  ikm_safeguard_reserve(&run->space, &sampler->safeguard);
  ikm_reserve_wide(&run->space, &sampler->query, 1);
}

void ikm_sampler_start(ikm_run *run, ikm_sampler *sampler, const void *x1) {
  ikm_estimator_start(run, &sampler->estimator, x1);
  ikm_widen(&run->space, sampler->safeguard.origin.data, x1);
  ikm_transient_end(run);
  sampler->known.sigma = sampler->known.error = NAN;
}

static void record(ikm_run *run, ikm_sampler *sampler, const ikm_sample *sample,
                   double samples) {
  ikm_batches *batches = &sampler->estimator.batches;
  if (isnan(run->status.first_residual))
    run->status.first_residual = sample->residual;
  if (!sampler->is_open)
    ikm_batches_open(&run->space, batches);
  ikm_batches_add(&run->space, batches, sample, samples,
                  sampler->is_open && sampler->repeats);
  sampler->is_open = true;
}

static void close_batch(ikm_run *run, ikm_sampler *sampler) {
  if (!sampler->is_open)
    return;
  const ikm_space *space = &run->space;
  ikm_batches *batches = &sampler->estimator.batches;
  const int last = batches->count - 1;
  const ikm_batch *batch = ikm_last_batch(&sampler->estimator.batches);
  const double *point = ikm_point(space, batches, last);
  const double *residual = ikm_residual(space, batches, last);
  if (batch->flow > 0) {
    ikm_wide_combine(space, ikm_lead(space, batches, last), 1,
                     sampler->design.iterate.data, -1, point);
    batches->scales.level_count = 0;
  } else if (batch->level <
             NOISE_LEVEL * sampler->known.sigma * ikm_call_noise(batch)) {
    ikm_scales_add_level(space, &batches->scales, sqrt(batch->samples),
                         residual);
  }
  ikm_scales_update(run, &batches->scales, point, residual);
  ikm_serial_add(space, &sampler->estimator.serial, batches);
  sampler->is_open = sampler->repeats = false;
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
    close_batch(run, sampler);
  sampler->repeats = true;
  record(run, sampler, &sample, samples);
  sampler->calls += is_one_call ? 1 : samples;
  if (is_one_call)
    return;
  // Of the noise of those calls, only the run's sigma is left.
  const double sigma = fmax(run->status.sigma, 0);
  ikm_batch *batch = ikm_last_batch(&sampler->estimator.batches);
  batch->calls = samples;
  batch->level = hypot(batch->level, sigma);
  batch->pairs = (ikm_pairs){samples, sigma * sqrt(samples),
                             (1 + 2 / (double)space->length) / samples};
  close_batch(run, sampler);
}

void ikm_sampler_plan(ikm_run *run, ikm_sampler *sampler, void *next) {
  if (sampler->phase == IKM_TRANSIENT)
    ikm_transient_end(run);
  close_batch(run, sampler);
  sampler->failures = 0;
  ikm_plan_afresh(run, sampler, next);
}

// The calls before the last check of the budget, or else before its end.
static double calls_before_check(const ikm_run *run,
                                 const ikm_sampler *sampler) {
  const double left = ikm_calls_left(run);
  const double check =
      ikm_final_check(&sampler->safeguard, sampler->calls, left);
  return sampler->phase == IKM_SAMPLING && left >= check ? left - check : left;
}

static void retreat(const ikm_space *space, ikm_sampler *sampler) {
  ikm_design *design = &sampler->design;
  double *query = sampler->query.data;
  const bool sampling = sampler->phase == IKM_SAMPLING;
  if (!sampling || !ikm_abandon_trial(space, &design->acceleration, query))
    ikm_back_off(space, &sampler->estimator.batches, sampler->failures, query);
  if (sampling)
    ikm_design_restart(space, design, query);
}

static ikm_outcome tell_batch(ikm_run *run, ikm_sampler *sampler,
                              const ikm_sample *sample, double samples,
                              void *next) {
  ikm_design *design = &sampler->design;
  ikm_batches *batches = &sampler->estimator.batches;
  sampler->has_failed |= !sample->answer;
  sampler->round_has_answer |= sample->answer != NULL;
  const bool ends_round = fmod(design->made + 1, design->round) == 0;
  if (ends_round && !sampler->round_has_answer) {
    if (++sampler->failures == IKM_MOST_FAILURES)
      return ikm_blame_for_overflow(run, sample->point);
    design->made -= design->round - 1;
    design->left += design->round - 1;
    // A point at which T has answered is not to blame.
    if (!sampler->repeats)
      retreat(&run->space, sampler);
    ikm_ask(run, sampler, next);
    return IKM_RUNNING;
  }
  if (sample->answer) {
    record(run, sampler, sample, samples);
    sampler->repeats = true;
    sampler->failures = 0;
  }
  sampler->round_has_answer &= !ends_round;
  if (ikm_design_step(&run->space, design, batches, sample->answer != NULL,
                      sampler->query.data))
    sampler->repeats = false;
  if (sampler->is_open &&
      (design->made >= design->calls ||
       (calls_before_check(run, sampler) == 0 && ikm_calls_left(run) > 0))) {
    sampler->round_has_answer = false;
    close_batch(run, sampler);
    return ikm_end_batch(run, sampler, next);
  }
  ikm_ask(run, sampler, next);
  return IKM_RUNNING;
}

static void tell_transient(ikm_run *run, ikm_sampler *sampler,
                           const ikm_sample *sample, double samples,
                           void *next) {
  if (sample->answer && !run->probing) {
    record(run, sampler, sample, samples);
    if (sampler->repeats)
      sampler->known.sigma =
          ikm_last_batch(&sampler->estimator.batches)->pairs.norm;
    sampler->repeats = !sampler->repeats &&
                       sample->residual > run->best.residual / 2 &&
                       ikm_transient_repeats(&sampler->transient);
    if (sampler->repeats) {
      ikm_copy(&run->space, next, sample->point);
      return;
    }
  }
  close_batch(run, sampler);
  const bool goes_on =
      ikm_transient_step(run, &sampler->transient, sample,
                         sampler->known.sigma / sqrt(samples), next);
  if (isfinite(run->best.residual)) {
    ikm_widen(&run->space, sampler->estimator.estimate.data,
              run->best.point.data);
    sampler->known.drift = run->best.residual;
    sampler->known.error = sampler->known.sigma / sqrt(samples);
    ikm_publish(run, sampler);
  }
  if (!goes_on)
    ikm_sampler_plan(run, sampler, next);
}

static void tell_fallback(ikm_run *run, ikm_sampler *sampler,
                          const ikm_sample *sample, void *next) {
  if (!ikm_safeguard_step(&run->space, &sampler->safeguard, sample, next)) {
    ikm_sampler_plan(run, sampler, next);
  } else if (ikm_safeguard_is_over(&sampler->safeguard)) {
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

double ikm_round_left(const ikm_run *run, const ikm_sampler *sampler) {
  const ikm_design *design = &sampler->design;
  if (sampler->phase >= IKM_FALLING_BACK)
    return 1;
  return fmin(design->round - fmod(design->made, design->round),
              fmax(calls_before_check(run, sampler), 1));
}
