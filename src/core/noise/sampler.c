// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/sampler.h"

#include "noise/domain.h"
#include "noise/stopping.h"

#include <math.h>

// A batch whose level was this much higher holds only rounding for the present.
#define FORGOTTEN 1e12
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

double ikm_calls_left(const ikm_run *run) {
  const ikm_config *config = &run->config;
  const int64_t budget =
      config->goal == IKM_TO_HORIZON ? config->horizon : config->max_calls;
  const double left =
      fmin((double)(budget - run->calls),
           (double)(config->max_updates - run->status.iteration) + 1);
  return left < IKM_MAX_HORIZON / 2 ? left : INFINITY;
}

static ikm_batch *last_batch(ikm_sampler *sampler) {
  ikm_batches *batches = &sampler->estimator.batches;
  return &batches->at[batches->count - 1];
}

// The noise of a call, over that of a sample.
static double call_noise(const ikm_batch *batch) {
  return sqrt(batch->calls / batch->samples);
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
  const ikm_batch *batch = last_batch(sampler);
  const double *point = ikm_point(space, batches, last);
  const double *residual = ikm_residual(space, batches, last);
  if (batch->flow > 0) {
    ikm_wide_combine(space, ikm_lead(space, batches, last), 1,
                     sampler->design.iterate.data, -1, point);
    batches->scales.level_count = 0;
  } else if (batch->level <
             NOISE_LEVEL * sampler->known.sigma * call_noise(batch)) {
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
  ikm_batch *batch = last_batch(sampler);
  batch->calls = samples;
  batch->level = hypot(batch->level, sigma);
  batch->pairs = (ikm_pairs){samples, sigma * sqrt(samples),
                             (1 + 2 / (double)space->length) / samples};
  close_batch(run, sampler);
}

static void publish(ikm_run *run, const ikm_sampler *sampler) {
  run->status.sigma = sampler->known.sigma;
  run->status.residual_estimate = sampler->doubts_estimate
                                      ? run->best.residual
                                      : ikm_residual_estimate(&sampler->known);
}

static void update_estimate(ikm_run *run, ikm_sampler *sampler,
                            ikm_regression *model) {
  ikm_estimator *estimator = &sampler->estimator;
  ikm_batches *batches = &estimator->batches;
  while (batches->at[0].level >
         FORGOTTEN * fmax(last_batch(sampler)->level, sampler->known.sigma))
    ikm_batches_remove(batches, 0);
  sampler->known = ikm_estimate(run, estimator, model, &estimator->sizes,
                                estimator->estimate.data);
  if (!model->gram.has_steps)
    estimator->mu = model->mu;
  if (sampler->has_failed)
    ikm_keep_sides(&run->space, batches, estimator->estimate.data);
  sampler->doubts_estimate = false;
  publish(run, sampler);
}

static void repeat_at(const ikm_run *run, ikm_sampler *sampler, ikm_phase phase,
                      const double *point, double calls) {
  sampler->phase = phase;
  ikm_design_repeats(run, &sampler->design, calls);
  ikm_wide_copy(&run->space, sampler->query.data, point);
}

static void ask(ikm_run *run, const ikm_sampler *sampler, void *next) {
  run->status.speculative = sampler->failures < IKM_MOST_FAILURES - 1;
  ikm_narrow(&run->space, next, 1, sampler->query.data);
}

// `model` is as update_estimate left it.
static void plan(ikm_run *run, ikm_sampler *sampler, ikm_regression *model,
                 void *next) {
  const ikm_estimator *estimator = &sampler->estimator;
  const ikm_assessment *known = &sampler->known;
  const double *estimate = estimator->estimate.data;
  const double noise = call_noise(last_batch(sampler));
  const double check =
      ikm_check_due(&sampler->safeguard, sampler->calls, ikm_calls_left(run));
  const bool confirms = sampler->phase != IKM_CONFIRMING &&
                        ikm_excess(run, estimator, known, estimate) <= 1;
  // Also before a check, since it judges the last batch.
  sampler->phase = IKM_SAMPLING;
  ikm_design_batch(run, &sampler->design, estimator, model, known,
                   sampler->calls);
  double *iterate = sampler->design.iterate.data;
  if (sampler->has_failed)
    ikm_keep_sides(&run->space, &estimator->batches, iterate);
  ikm_wide_copy(&run->space, sampler->query.data, iterate);
  if (confirms)
    repeat_at(run, sampler, IKM_CONFIRMING, estimate,
              ikm_confirmation_samples(known) * noise * noise);
  else if (check > 0)
    repeat_at(run, sampler, IKM_CHECKING, estimate, check);

  ask(run, sampler, next);
  // The exact method would neglect entries in small units.
  if (sampler->phase == IKM_SAMPLING && run->config.queries <= 1 &&
      !estimator->batches.scales.mixes_units &&
      known->variance.pairs.count > 0 && sampler->transient.patience == 0 &&
      ikm_noise_is_faint(known->drift, known->sigma * noise, 0)) {
    sampler->phase = IKM_TRANSIENT;
    ikm_transient_begin(run, &sampler->transient, next);
  }
}

void ikm_sampler_plan(ikm_run *run, ikm_sampler *sampler, void *next) {
  const double *estimate = sampler->estimator.estimate.data;
  if (sampler->phase == IKM_TRANSIENT)
    ikm_transient_end(run);
  close_batch(run, sampler);
  sampler->failures = 0;
  sampler->phase = IKM_SAMPLING;
  if (sampler->estimator.batches.count == 0) {
    repeat_at(run, sampler, IKM_SAMPLING, estimate, 1);
    ask(run, sampler, next);
    return;
  }
  ikm_regression model;
  update_estimate(run, sampler, &model);
  ikm_design_restart(&run->space, &sampler->design, estimate);
  plan(run, sampler, &model, next);
}

// What a batch at one point has measured there, beside what was foreseen.
typedef struct {
  double residual, noise;
  bool refutes;
} finding;

static finding weigh_check(ikm_run *run, ikm_sampler *sampler) {
  const ikm_space *space = &run->space;
  ikm_estimator *estimator = &sampler->estimator;
  const ikm_batches *batches = &estimator->batches;
  const ikm_assessment *known = &sampler->known;
  const int last = batches->count - 1;
  const ikm_variance variance =
      ikm_variance_of(space, batches, &estimator->serial);
  const double residual =
      ikm_wide_norm(space, ikm_residual(space, batches, last));
  const double noise = fmax(known->sigma, variance.sigma) *
                       sqrt(variance.inflation / batches->at[last].samples);
  const double expected = hypot(noise, ikm_residual_estimate(known));
  // Only what chance could hardly give is put down to a kink, since that lasts.
  const double allowance = ikm_noise_allowance(variance.dimension);
  const double share = fmin(allowance * allowance * expected / residual, 1);
  const double surplus = residual * sqrt(1 - share * share);
  if (known->slack > 0 && sampler->phase != IKM_COMPARING)
    estimator->kink = fmin(
        fmax(fmax(estimator->kink / 2, IKM_LEAST_KINK), surplus / known->slack),
        1);
  return (finding){residual, noise, residual > allowance * expected};
}

static void keep_checked(ikm_run *run, const ikm_sampler *sampler,
                         double residual) {
  ikm_narrow(&run->space, run->best.point.data, 1, sampler->query.data);
  run->best.residual = residual;
}

// The run goes on from the better of the two points that were checked.
static void end_comparison(ikm_run *run, ikm_sampler *sampler, finding found) {
  ikm_batches *batches = &sampler->estimator.batches;
  if (!(found.residual < run->best.residual)) {
    ikm_batches_remove(batches, batches->count - 1);
    return;
  }
  keep_checked(run, sampler, found.residual);
  while (batches->count > 1)
    ikm_batches_remove(batches, 0);
  ikm_wide_copy(&run->space, sampler->estimator.estimate.data,
                sampler->query.data);
  ikm_design_restart(&run->space, &sampler->design, sampler->query.data);
}

// Tells whether the point has lagged behind the paper's rate.
static bool end_check(ikm_run *run, ikm_sampler *sampler, finding found,
                      double foreseen) {
  ikm_estimator *estimator = &sampler->estimator;
  const double pace =
      ikm_safeguard_pace(run, &sampler->safeguard, &estimator->batches,
                         found.noise, sampler->calls, estimator->work.data);
  if (ikm_calls_left(run) == 0)
    sampler->safeguard.last_final_check = sampler->calls;
  const bool lags = found.residual > pace;
  if (!lags || found.residual < run->best.residual)
    keep_checked(run, sampler,
                 found.refutes || lags ? found.residual : foreseen);
  sampler->doubts_estimate =
      lags || ikm_wide_distance(&run->space, sampler->query.data,
                                estimator->estimate.data) > pace;
  publish(run, sampler);
  return lags;
}

static ikm_outcome end_batch(ikm_run *run, ikm_sampler *sampler, void *next) {
  const ikm_phase phase = sampler->phase;
  const double foreseen = ikm_residual_estimate(&sampler->known);
  close_batch(run, sampler);
  const finding found =
      phase == IKM_SAMPLING ? (finding){0} : weigh_check(run, sampler);
  if (phase == IKM_COMPARING)
    end_comparison(run, sampler, found);
  ikm_regression model;
  update_estimate(run, sampler, &model);
  if (phase == IKM_CONFIRMING && !found.refutes &&
      ikm_excess(run, &sampler->estimator, &sampler->known,
                 sampler->estimator.estimate.data) <= 1)
    return IKM_CONVERGED;
  const double fallback_calls = floor(sampler->calls / 2);
  if (phase == IKM_CHECKING && end_check(run, sampler, found, foreseen) &&
      ikm_calls_left(run) > fallback_calls + 3 * sampler->design.calls) {
    sampler->phase = IKM_FALLING_BACK;
    ikm_safeguard_begin(&run->space, &sampler->safeguard, fallback_calls, next);
  } else {
    plan(run, sampler, &model, next);
  }
  return IKM_RUNNING;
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
    ask(run, sampler, next);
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
    return end_batch(run, sampler, next);
  }
  ask(run, sampler, next);
  return IKM_RUNNING;
}

static void tell_transient(ikm_run *run, ikm_sampler *sampler,
                           const ikm_sample *sample, double samples,
                           void *next) {
  if (sample->answer && !run->probing) {
    record(run, sampler, sample, samples);
    if (sampler->repeats)
      sampler->known.sigma = last_batch(sampler)->pairs.norm;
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
    publish(run, sampler);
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
    repeat_at(run, sampler, IKM_COMPARING, sampler->query.data,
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

ikm_assessment ikm_sampler_conclude(const ikm_run *run,
                                    const ikm_sampler *sampler, double *x) {
  const ikm_estimator *estimator = &sampler->estimator;
  ikm_assessment known = sampler->known;
  if (sampler->is_open && sampler->phase < IKM_COMPARING) {
    ikm_regression model;
    ikm_hyperparameters sizes = estimator->sizes;
    known = ikm_estimate(run, estimator, &model, &sizes, x);
    if (sampler->has_failed)
      ikm_keep_sides(&run->space, &estimator->batches, x);
  } else if (sampler->doubts_estimate) {
    ikm_widen(&run->space, x, run->best.point.data);
    known.error = fmin(known.error, run->best.residual);
    known.drift =
        run->best.residual * sqrt(1 - pow(known.error / run->best.residual, 2));
  } else {
    ikm_wide_copy(&run->space, x, estimator->estimate.data);
  }
  return known;
}
