// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/sampler.h"
#include "noise/domain.h"
#include "run/setback.h"

// After so many setbacks in a row, it is the noise that has grown.
enum { MOST_SETBACKS = 3 };
enum { RECENT = 3 }; // batches
// A probe may raise the residual by this factor before that counts as a rise.
#define PROBE_RISE 10.0
// The regression learns from a rise by this further factor, as long as the
// residual stays near the first one. So does an extrapolation.
#define INSTRUCTIVE 8.0

void ikm_sampler_reserve(ikm_run *run, ikm_sampler *sampler) {
  ikm_noise_estimator *estimator = &sampler->estimator;
  ikm_design *design = &sampler->design;
  ikm_vector *wide[] = {&estimator->estimate,       &estimator->foreseen,
                        &estimator->work,           &design->iterate,
                        &design->velocity,          &design->aim,
                        &sampler->safeguard.origin, &sampler->query};
  for (size_t i = 0; i < sizeof wide / sizeof(ikm_vector *); i++)
    ikm_reserve_wide(&run->space, wide[i], 1);
  ikm_reserve(&run->space, &sampler->safeguard.fallback.inertia.lagged);
  ikm_reserve(&run->space, &sampler->suspect);
  ikm_probes_reserve(&run->space, &sampler->probes);
  ikm_batches_reserve(&run->space, &estimator->batches);
}

void ikm_sampler_start(ikm_run *run, ikm_sampler *sampler, const void *x1) {
  ikm_noise_estimator *estimator = &sampler->estimator;
  ikm_scales_start(&run->space, &estimator->batches.scales);
  ikm_widen(&run->space, estimator->estimate.data, x1);
  ikm_widen(&run->space, estimator->batches.last_point.data, x1);
  ikm_widen(&run->space, sampler->safeguard.origin.data, x1);
  estimator->sizes = ikm_prior_hyperparameters(run->config.samples > 0);
  estimator->sigma = estimator->error = NAN;
  sampler->design.longest = IKM_LONGEST_STEP;
  sampler->design.most_flow = INFINITY;
  ikm_transient_end(run);
  if (ikm_has_few_unknowns(&run->space))
    ikm_contrasts_from(&run->space, &estimator->batches.contrasts,
                       run->config.warm.observations, estimator->work.data);
}

// Returns the batch that has taken the call.
static ikm_batch *record(ikm_run *run, ikm_sampler *sampler,
                         const ikm_sample *sample, double samples) {
  ikm_batches *batches = &sampler->estimator.batches;
  if (isnan(run->status.first_residual))
    run->status.first_residual = sample->residual;
  if (batches->count == 0)
    batches->first_level = run->status.first_residual;
  ikm_batches_add(&run->space, batches, sample, samples, sampler->repeats);
  ikm_batch *batch = &batches->at[batches->count - 1];
  batch->is_probe = sampler->phase == IKM_PROBING;
  // It must not be merged before the slope has been measured again.
  batch->leverage = batch->is_probe;
  return batch;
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
  ikm_batches *batches = &sampler->estimator.batches;
  if (!ikm_has_shown_noise(batches) && run->status.sigma > 0)
    batches->first_sigma = batches->least_pair = run->status.sigma;
  if (is_one_call)
    return;
  // Of the noise of those calls, only the run's sigma is left.
  const double sigma = fmax(run->status.sigma, 0);
  batch->calls = samples;
  batch->level = hypot(batch->level, sigma);
  batch->pairs = (ikm_pairs){samples, sigma * sqrt(samples),
                             (1 + 2 / (double)space->length) / samples, sigma};
  ikm_close_batch(run, sampler);
}

// The level of a single batch may be low by chance, and a rare event that has
// been seen once may come twice in a row.
static double usual_level(const ikm_noise_estimator *estimator,
                          double samples) {
  const ikm_batches *batches = &estimator->batches;
  double level = fmax(estimator->sigma, estimator->variance.pairs.largest / 2) /
                 sqrt(samples);
  for (int j = batches->count - 1; j >= 0 && j >= batches->count - RECENT; j--)
    level = fmax(level, batches->at[j].level);
  return level;
}

// Whether the residual at a new point is far above the recent ones.
static bool is_suspect(const ikm_sampler *sampler, const ikm_sample *sample,
                       double samples) {
  const ikm_batches *batches = &sampler->estimator.batches;
  if (sampler->repeats || sampler->phase > IKM_PROBING || batches->count == 0 ||
      sampler->setbacks >= MOST_SETBACKS)
    return false;
  const double usual = usual_level(&sampler->estimator, samples);
  // Discrete noise can hide for many calls, and then repeat itself.
  const bool may_hide = batches->is_discrete || !ikm_has_shown_noise(batches);
  const double instructive =
      fmin(batches->first_level, may_hide ? INFINITY : INSTRUCTIVE * usual);
  double before = usual;
  if (sampler->phase == IKM_PROBING)
    before *= PROBE_RISE;
  else if (sampler->design.stays)
    before = fmax(usual, instructive);
  else if (sampler->design.acceleration.on_trial)
    before *= INSTRUCTIVE;
  return ikm_is_setback(before, sample->residual);
}

// In a batch of one call, a rare event would pass for curvature. A second call
// at the same point tells them apart.
static bool may_be_event(const ikm_sampler *sampler, const ikm_sample *sample,
                         double samples) {
  const ikm_noise_estimator *estimator = &sampler->estimator;
  const double usual = usual_level(estimator, samples);
  return sampler->design.calls == 1 && estimator->batches.count >= RECENT &&
         ikm_is_setback((sampler->phase == IKM_PROBING ? 3 : 1) * usual,
                        sample->residual);
}

// One large answer may be noise, and to leave it out would bias the estimate.
// So it waits for the next answer at the same point, and both count unless that
// is large too.
static void take_answer(ikm_run *run, ikm_sampler *sampler,
                        const ikm_sample *sample, double samples) {
  if (is_suspect(sampler, sample, samples)) {
    if (sampler->suspects++ == 0)
      ikm_copy(&run->space, sampler->suspect.data, sample->answer);
    sampler->suspect_samples = samples;
    return;
  }
  ikm_sample held = {.point = sample->point, .answer = sampler->suspect.data};
  if (sampler->suspects > 0 && ikm_measure_sample(run, &held)) {
    record(run, sampler, &held, sampler->suspect_samples);
    sampler->repeats = true;
  }
  if (sampler->suspects == 0 && may_be_event(sampler, sample, samples))
    sampler->design.calls = sampler->design.left = 2;
  record(run, sampler, sample, samples);
  sampler->repeats = sampler->round_has_answer = true;
  sampler->failures = sampler->suspects = sampler->setbacks = 0;
}

// On the way in, to leave an answer out biases nothing that will last.
static bool needs_second_answer(const ikm_sampler *sampler) {
  const ikm_noise_estimator *estimator = &sampler->estimator;
  const ikm_batches *batches = &estimator->batches;
  return sampler->suspects == 1 &&
         (!sampler->design.stays || estimator->variance.pairs.count == 0 ||
          ikm_is_mostly_noise(&batches->at[batches->count - 1],
                              estimator->sigma));
}

// Moves the query most of the way back to the last point, as far as the rise of
// the residual suggests.
static void take_back(ikm_run *run, ikm_sampler *sampler,
                      const ikm_sample *sample) {
  const ikm_space *space = &run->space;
  ikm_noise_estimator *estimator = &sampler->estimator;
  ikm_design *design = &sampler->design;
  const ikm_batches *batches = &estimator->batches;
  const double *last = batches->last_point.data;
  double *query = sampler->query.data;
  const double before = usual_level(estimator, sampler->suspect_samples);
  const double share = fmin(ikm_shortening(sample->residual / before + 1), 0.5);
  ikm_note_curvature(&estimator->sizes, batches, IKM_SETBACK * before,
                     ikm_scaled_distance(space, &batches->scales, query, last,
                                         estimator->work.data));
  ikm_wide_mix(space, query, 1 - share, last);
  ikm_design_restart(space, design, query);
  if (design->stays &&
      ikm_wide_distance(space, estimator->estimate.data, last) >
          ikm_wide_distance(space, query, last))
    ikm_wide_copy(space, estimator->estimate.data, query);
  // The first call of a batch follows an extrapolation, and not a step.
  if (!design->stays && design->made > 1)
    design->longest = design->relaxation /= 2;
  sampler->suspects = 0;
  sampler->setbacks++;
}

// No call of the round has counted. Returns IKM_RUNNING unless the run is over.
static ikm_outcome try_again(ikm_run *run, ikm_sampler *sampler,
                             const ikm_sample *sample) {
  ikm_design *design = &sampler->design;
  design->made -= design->round - 1;
  design->left += design->round - 1;
  if (sample->answer) {
    if (!needs_second_answer(sampler))
      take_back(run, sampler, sample);
    return IKM_RUNNING;
  }
  sampler->suspects = 0;
  if (++sampler->failures == IKM_MOST_FAILURES)
    return ikm_blame_for_overflow(run, sample->point);
  // A point at which T has answered is not to blame.
  if (!sampler->repeats) {
    ikm_back_off(&run->space, &sampler->estimator.batches, sampler->failures,
                 sampler->query.data);
    ikm_design_restart(&run->space, design, sampler->query.data);
  }
  return IKM_RUNNING;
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
  if (sample->answer)
    take_answer(run, sampler, sample, samples);
  if (ends_round && !sampler->round_has_answer) {
    if (sampler->phase == IKM_PROBING && !sampler->repeats) {
      ikm_abandon_probes(space, &sampler->probes, sampler->calls);
      const ikm_outcome outcome = ikm_end_batch(run, sampler, next);
      sampler->failures = !sample->answer;
      return outcome;
    }
    const ikm_outcome outcome = try_again(run, sampler, sample);
    if (outcome != IKM_RUNNING)
      return outcome;
  } else if (ikm_design_step(space, design, batches,
                             sample->answer && sampler->suspects == 0)) {
    ikm_wide_copy(space, query, design->iterate.data);
    sampler->repeats = false;
  }
  sampler->round_has_answer &= !ends_round;
  if (batches->is_open && design->made >= design->calls)
    return ikm_end_batch(run, sampler, next);
  ikm_narrow(space, next, 1, query);
  return IKM_RUNNING;
}

// Returns the calls that are left of the pairs, and writes their offset.
static int sides_left(const ikm_noise_estimator *estimator,
                      const double **offset) {
  const bool is_slow = estimator->slow.sides > 0;
  *offset = is_slow ? estimator->slow.offset.data : estimator->bend.offset.data;
  return is_slow ? estimator->slow.sides : estimator->bend.sides;
}

// The batch that was planned waits until the pairs are over.
void ikm_seek(const ikm_run *run, ikm_sampler *sampler, void *next) {
  const double *offset = NULL;
  const int sides = sides_left(&sampler->estimator, &offset);
  double *query = sampler->query.data;
  sampler->phase = sides > 0 ? IKM_SEEKING : IKM_SAMPLING;
  if (sides > 0)
    ikm_wide_combine(&run->space, query, 1, sampler->estimator.estimate.data,
                     sides % 2 ? -1 : 1, offset);
  else
    ikm_wide_copy(&run->space, query, sampler->design.iterate.data);
  ikm_narrow(&run->space, next, 1, query);
}

bool ikm_pair_goes_on(const ikm_space *space, const ikm_sampler *sampler,
                      double *query) {
  const double *offset = NULL;
  const bool goes_on = sampler->phase == IKM_SEEKING &&
                       sides_left(&sampler->estimator, &offset) % 2 == 0;
  if (goes_on && query)
    ikm_wide_combine(space, query, 1, sampler->estimator.estimate.data, -1,
                     offset);
  return goes_on;
}

static void tell_pair(ikm_run *run, ikm_sampler *sampler,
                      const ikm_sample *sample, double samples, void *next) {
  ikm_noise_estimator *estimator = &sampler->estimator;
  const double noise = estimator->sigma / sqrt(samples);
  if (estimator->slow.sides > 0)
    ikm_slow_tell(&run->space, &estimator->slow, &estimator->batches, sample,
                  noise, estimator->variance.dimension,
                  sampler->design.longest);
  else
    ikm_bend_tell(&run->space, &estimator->bend, &estimator->batches, sample,
                  noise);
  ikm_seek(run, sampler, next);
}

static void tell_transient(ikm_run *run, ikm_sampler *sampler,
                           const ikm_sample *sample, double samples,
                           void *next) {
  ikm_noise_estimator *estimator = &sampler->estimator;
  ikm_transient *transient = &sampler->transient;
  bool is_blurred = false;
  if (sample->answer && !run->probing) {
    const ikm_batch *batch = record(run, sampler, sample, samples);
    if (sampler->repeats)
      estimator->sigma = batch->pairs.norm;
    // The noise may have grown since it was measured.
    sampler->repeats = !sampler->repeats &&
                       (double)transient->stall.steps >= transient->patience &&
                       sample->residual > run->best.residual / 2;
    if (sampler->repeats) {
      transient->patience *= 2;
      ikm_copy(&run->space, next, sample->point);
      return;
    }
  }
  ikm_close_batch(run, sampler);
  estimator->error = estimator->sigma / sqrt(samples);
  if (sample->answer && !run->probing)
    is_blurred = ikm_secant_is_noise(&run->space, transient,
                                     &estimator->batches, estimator->error);
  const bool goes_on =
      !is_blurred &&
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
  else if (sampler->phase == IKM_SEEKING)
    tell_pair(run, sampler, sample, samples, next);
  else if (sampler->phase == IKM_FALLING_BACK)
    tell_fallback(run, sampler, sample, next);
  else
    return tell_batch(run, sampler, sample, samples, next);
  return IKM_RUNNING;
}
