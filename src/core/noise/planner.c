// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/planner.h"
#include "noise/domain.h"
#include "noise/stopping.h"

#include <math.h>

// A batch whose level was this much higher holds only rounding for the present.
#define FORGOTTEN 1e12

double ikm_calls_left(const ikm_run *run) {
  const ikm_config *config = &run->config;
  const int64_t budget =
      config->goal == IKM_TO_HORIZON ? config->horizon : config->max_calls;
  const double left =
      fmin((double)(budget - run->calls),
           (double)(config->max_updates - run->status.iteration) + 1);
  return left < IKM_MAX_HORIZON / 2 ? left : INFINITY;
}

void ikm_publish(ikm_run *run, const ikm_sampler *sampler) {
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
         FORGOTTEN * fmax(ikm_last_batch(&sampler->estimator.batches)->level,
                          sampler->known.sigma))
    ikm_batches_remove(batches, 0);
  sampler->known = ikm_estimate(run, estimator, model, &estimator->sizes,
                                estimator->estimate.data);
  if (!model->gram.has_steps)
    estimator->mu = model->mu;
  if (sampler->has_failed)
    ikm_keep_sides(&run->space, batches, estimator->estimate.data);
  sampler->doubts_estimate = false;
  ikm_publish(run, sampler);
}

void ikm_repeat_at(const ikm_run *run, ikm_sampler *sampler, ikm_phase phase,
                   const double *point, double calls) {
  sampler->phase = phase;
  ikm_design_repeats(run, &sampler->design, calls);
  ikm_wide_copy(&run->space, sampler->query.data, point);
}

void ikm_ask(ikm_run *run, const ikm_sampler *sampler, void *next) {
  run->status.speculative = sampler->failures < IKM_MOST_FAILURES - 1;
  ikm_narrow(&run->space, next, 1, sampler->query.data);
}

// `model` is as update_estimate left it.
static void plan(ikm_run *run, ikm_sampler *sampler, ikm_regression *model,
                 void *next) {
  const ikm_estimator *estimator = &sampler->estimator;
  const ikm_assessment *known = &sampler->known;
  const double *estimate = estimator->estimate.data;
  const double noise =
      ikm_call_noise(ikm_last_batch(&sampler->estimator.batches));
  const double check =
      ikm_check_due(&sampler->safeguard, sampler->calls, ikm_calls_left(run));
  const bool promising = sampler->phase != IKM_CONFIRMING &&
                         ikm_excess(run, estimator, known, estimate) <= 1;
  // Also before a check, since it judges the last batch.
  sampler->phase = IKM_SAMPLING;
  ikm_design_batch(run, &sampler->design, estimator, model, known,
                   sampler->calls);
  double *iterate = sampler->design.iterate.data;
  if (sampler->has_failed)
    ikm_keep_sides(&run->space, &estimator->batches, iterate);
  ikm_wide_copy(&run->space, sampler->query.data, iterate);
  if (promising)
    ikm_repeat_at(run, sampler, IKM_CONFIRMING, estimate,
                  ikm_confirmation_samples(known) * noise * noise);
  else if (check > 0)
    ikm_repeat_at(run, sampler, IKM_CHECKING, estimate, check);

  ikm_ask(run, sampler, next);
  // The exact method would neglect entries in small units.
  if (sampler->phase == IKM_SAMPLING && run->config.queries <= 1 &&
      !estimator->batches.scales.mixes_units &&
      known->variance.pairs.count > 0 && sampler->transient.patience == 0 &&
      ikm_noise_is_faint(known->drift, known->sigma * noise, 0)) {
    sampler->phase = IKM_TRANSIENT;
    ikm_transient_begin(run, &sampler->transient, next);
  }
}

void ikm_plan_afresh(ikm_run *run, ikm_sampler *sampler, void *next) {
  const double *estimate = sampler->estimator.estimate.data;

  sampler->phase = IKM_SAMPLING;
  if (sampler->estimator.batches.count == 0) {
    ikm_repeat_at(run, sampler, IKM_SAMPLING, estimate, 1);
    ikm_ask(run, sampler, next);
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

// A kink can bias an average by less than would refute it, and yet by more than
// the tolerance. So there the batch must meet most of that by itself.
static bool confirms(const ikm_run *run, const ikm_sampler *sampler,
                     finding found) {
  const double tolerance = run->config.tolerance;
  return !found.refutes &&
         (tolerance < 0 || sampler->known.slack == 0 ||
          found.residual <= hypot(found.noise, 0.7 * tolerance));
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
  ikm_publish(run, sampler);
  return lags;
}

ikm_outcome ikm_end_batch(ikm_run *run, ikm_sampler *sampler, void *next) {
  const ikm_phase phase = sampler->phase;
  const double foreseen = ikm_residual_estimate(&sampler->known);

  const finding found =
      phase == IKM_SAMPLING ? (finding){0} : weigh_check(run, sampler);
  if (phase == IKM_COMPARING)
    end_comparison(run, sampler, found);
  ikm_regression model;
  update_estimate(run, sampler, &model);
  if (phase == IKM_CONFIRMING && confirms(run, sampler, found) &&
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
